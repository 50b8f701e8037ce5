package generator

import (
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/templates"
)

// laterKinds are the built-in kinds that came after the first release. A user's own kind
// may have had such a name before, and keeps it.
var laterKinds = []string{"intercept", "bulkhead"}

// chooseKinds settles which kinds the job generates, and the rules for them.
func (j *job) chooseKinds() {
	read, unread := j.readTemplates()
	own := slices.Concat(read, j.Custom)
	known := map[string]templates.Kind{}
	for _, kind := range templates.Builtin() {
		known[kind.Name] = kind
	}
	wanted := slices.Clone(j.Kinds)
	if wanted == nil {
		wanted = []string{"log", "hooks"}
	}
	var mine []string
	for _, kind := range own {
		_, taken := known[kind.Name]
		if slices.Contains(laterKinds, kind.Name) && !slices.Contains(mine, kind.Name) {
			taken = false
		}
		mine = append(mine, kind.Name)
		switch {
		case !token.IsIdentifier("_"+strings.ReplaceAll(kind.Name, "-", "_")) || kind.Name == "" || kind.Build == nil:
			j.errs.At(j.Origin, "kind %q: a kind needs a Build function and a name of letters, digits, - and _; a template is named after its file", kind.Name)
		case taken:
			j.errs.At(j.Origin, "there is already a kind named %s; rename the template or kind", kind.Name)
		default:
			known[kind.Name], wanted, j.ownKinds = kind, append(wanted, kind.Name), append(j.ownKinds, kind.Name)
		}
	}

	j.rules = &describe.Rules{Known: slices.Concat(slices.Sorted(maps.Keys(known)), unread), Kinds: unread,
		Values: model.Mode(j.Values), Edition: j.edition(), Keys: j.Keys, Qualify: j.Qualify}
	if modes := []string{string(model.ShowAll), string(model.ShowIDs), string(model.ShowNamed)}; j.Values != "" && !slices.Contains(modes, j.Values) {
		j.refuse("values", j.Values, "--values: unknown mode %s; choose from %s", j.Values, strings.Join(modes, ", "))
	}
	for _, name := range wanted {
		if kind, ok := known[name]; !ok && !slices.Contains(unread, name) {
			j.refuse("with", name, "--with: unknown kind %s%s", name, kindHint(name, j.rules.Known))
		} else if !slices.Contains(j.rules.Kinds, name) {
			j.kinds, j.rules.Kinds = append(j.kinds, kind), append(j.rules.Kinds, name)
		}
	}
	if len(wanted) == 0 && len(j.Templates) == 0 {
		j.errs.At(j.Origin, "--with names no kind; \"decogen kinds\" lists them")
	}
	for _, flag := range []struct {
		name    string
		entries []string
	}{
		{"only", j.Only}, {"skip", j.Skip}, {"force", j.Force}, {"redact", j.Redact}, {"reveal", j.Reveal}, {"cache", j.Cache}, {"invalidate", j.Invalidate},
		{"follow", j.Follow}, {"stream", j.Stream}, {"optional", j.Optional}, {"attr", j.Attr}, {"show", j.Show}, {"role", j.Role}, {"signal", j.Signal},
		{"fails", j.Fails},
		{"entity", j.Entity},
	} {
		for _, text := range flag.entries {
			j.errs.Add(j.rules.Add(j.entry(flag.name, text)))
		}
	}
}

// kindHint is [diag.Hint], but it also knows a kind by another form of its word, such as
// "logging" or "retries".
func kindHint(name string, known []string) string {
	const minStem = 3
	for _, kind := range known {
		stem := strings.TrimRight(kind, "eys")
		if len(stem) >= minStem && strings.HasPrefix(strings.ToLower(name), stem) {
			return "; did you mean " + kind + "?"
		}
	}
	return diag.Hint(name, known)
}

// assignKinds gives each output its kinds, and returns those that have any. An output gets all of
// the job's, but for one case: the cache needs marked methods, and a glob also matches interfaces
// that have none. It is enough that one of the targets has them.
func (j *job) assignKinds(outputs []*output) []*output {
	isMarked := func(t *model.Target) bool {
		return slices.ContainsFunc(t.Methods, func(m *model.Method) bool { return m.Cached })
	}
	wantsCache := func(t *model.Target) bool { return isMarked(t) || slices.Contains(j.names, t.Declared) }
	someMarked := slices.ContainsFunc(outputs, func(out *output) bool { return slices.ContainsFunc(out.targets, isMarked) })
	var kept []*output
	for _, out := range outputs {
		out.kinds = j.kinds
		if someMarked && !slices.ContainsFunc(out.targets, wantsCache) {
			out.kinds = slices.DeleteFunc(slices.Clone(j.kinds), func(kind templates.Kind) bool { return kind.Name == "cache" })
		}
		if len(out.kinds) > 0 || len(j.kinds) == 0 { // a job without kinds has been refused, and goes on to find its other faults
			kept = append(kept, out)
		}
	}
	return kept
}

// readTemplates returns the kinds of the job's templates, and the names of those
// that could not be read, which flags and comments may rightly mention.
func (j *job) readTemplates() (kinds []templates.Kind, unread []string) {
	var texts []string
	for _, name := range j.Templates {
		stem, _, _ := strings.Cut(filepath.Base(name), ".")
		unread = append(unread, stem)
		if strings.Contains(name, "://") {
			j.refuse("template", name, "--template %s: templates are local files only; download it and commit it", name)
			continue
		}
		path := j.abs(name)
		src, err := os.ReadFile(path)
		if err != nil {
			j.refuse("template", name, "--template: %w", err)
			continue
		}
		if kind, err := templates.ParseTemplate(path, src, j.Vars); err != nil {
			j.errs.Add(err)
		} else {
			text, _ := emit.Decode(src) // it has just been parsed
			kinds, texts, unread = append(kinds, kind), append(texts, text), unread[:len(unread)-1]
		}
	}
	for _, key := range slices.Sorted(maps.Keys(j.Vars)) {
		mentions := func(text string) bool { return strings.Contains(text, key) || wholeVars.MatchString(text) }
		e := j.entry("var", key+"="+j.Vars[key])
		if len(texts) == len(j.Templates) && !slices.ContainsFunc(texts, mentions) && e.From != describe.FromModule {
			j.errs.At(e.Pos, "--var %s: no template uses it", key)
		}
	}
	return kinds, unread
}

// wholeVars finds a use of all the --var values at once.
var wholeVars = regexp.MustCompile(`\.Vars\s*(-?}}|\)|\|)`)
