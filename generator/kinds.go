package generator

import (
	"go/token"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/templates"
)

// chooseKinds settles which kinds the job generates, and the rules for them.
func (j *job) chooseKinds() {
	own := append(j.readTemplates(), j.Custom...)
	known := map[string]templates.Kind{}
	for _, kind := range templates.Builtin() {
		known[kind.Name] = kind
	}
	wanted := slices.Clone(j.Kinds)
	if wanted == nil {
		wanted = []string{"log", "hooks"}
	}
	for _, kind := range own {
		_, taken := known[kind.Name]
		switch {
		case !token.IsIdentifier("_"+strings.ReplaceAll(kind.Name, "-", "_")) || kind.Name == "" || kind.Build == nil:
			j.errs.At(j.Origin, "kind %q: a kind needs a Build function and a name of letters, digits, - and _; a template is named after its file", kind.Name)
		case taken:
			j.errs.At(j.Origin, "there is already a kind named %s; rename the template or kind", kind.Name)
		default:
			known[kind.Name], wanted, j.custom = kind, append(wanted, kind.Name), true
		}
	}

	j.rules = &describe.Rules{Known: slices.Sorted(maps.Keys(known))}
	for _, name := range wanted {
		if kind, ok := known[name]; !ok {
			j.errs.At(j.Origin, "--with: unknown kind %s%s", name, diag.Hint(name, j.rules.Known))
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
	}{{"only", j.Only}, {"skip", j.Skip}, {"redact", j.Redact}, {"reveal", j.Reveal}, {"cache", j.Cache}, {"invalidate", j.Invalidate}} {
		j.errs.Add(j.rules.Add(j.Origin, flag.name, flag.entries))
	}
}

func (j *job) readTemplates() (kinds []templates.Kind) {
	var texts []string
	for _, name := range j.Templates {
		if strings.Contains(name, "://") {
			j.errs.At(j.Origin, "--template %s: templates are local files only; download it and commit it", name)
			continue
		}
		path := j.abs(name)
		src, err := os.ReadFile(path)
		if err != nil {
			j.errs.At(j.Origin, "--template: %w", err)
			continue
		}
		texts = append(texts, string(src))
		if kind, err := templates.ParseTemplate(path, src, j.Vars); err != nil {
			j.errs.Add(err)
		} else {
			kinds = append(kinds, kind)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(j.Vars)) {
		mentions := func(text string) bool { return strings.Contains(text, key) || strings.Contains(text, ".Vars}}") }
		if len(texts) == len(j.Templates) && !slices.ContainsFunc(texts, mentions) {
			j.errs.At(j.Origin, "--var %s: no template uses it", key)
		}
	}
	return kinds
}
