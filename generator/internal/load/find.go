package load

import (
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
)

// answer finds the declarations that q asks for, and reaches them.
func (l *Loader) answer(q Query, all programs) *Answer {
	c, place := l.source(q)
	meta, err := l.find(c, place)
	if err != nil {
		return &Answer{Err: diag.At(q.Origin, "%w", err)}
	}
	wanted, doubt := q.Names, ""
	if len(wanted) == 0 && len(q.Globs) == 0 {
		next, err := l.Following(q.Origin)
		if err != nil {
			return &Answer{Err: err}
		}
		wanted, doubt = []string{next.Name}, next.Doubt
	}

	// Test files are read only if the package proper will not do.
	p := l.program(all, c, nil)
	search := []*unit{p.unit(meta)}
	needed := slices.Clone(wanted)
	for _, w := range q.Wanted {
		if where, name := q.locate(w.Spec); where == place && !w.Shared {
			needed = append(needed, name)
		}
	}
	external := q.External && q.From == ""
	if external || q.globsTests() || slices.ContainsFunc(needed, func(name string) bool { return search[0].index[name] == nil }) {
		p = l.program(all, c, meta)
		search = []*unit{p.unit(meta), p.external}
		if external {
			slices.Reverse(search)
		}
	}

	a := &Answer{Program: p, Dir: meta.Dir, Doubt: doubt}
	var errs diag.List
	for _, name := range wanted {
		errs.Add(p.take(&a.targets, search, name, "type", q.Origin))
	}
	a.matches = p.match(q, search)
	for _, m := range slices.Concat(a.targets, a.matches) {
		// One of these may be the only way to name a type from outside.
		p.reachAliases(m.unit, identity, token.IsExported)
	}
	var missing []Found
	for _, w := range q.Wanted {
		where, name := q.locate(w.Spec)
		var members []member
		var err error
		if where == place {
			err = p.take(&members, search, name, w.Flag, w.Pos)
		} else if meta, noPackage := l.find(c, where); noPackage != nil {
			err = diag.At(w.Pos, "--%s %s: %w (write the whole import path, as in %s)", w.Flag, w.Spec, noPackage, example[w.Flag])
		} else {
			err = p.take(&members, []*unit{p.unit(meta)}, name, w.Flag, w.Pos)
		}
		hasImportPath := strings.Contains(w.Spec[len(w.For()):], ".")
		switch {
		case err == nil:
			a.Found, a.found = append(a.Found, Found{Wanted: w}), append(a.found, members...)
		case w.Shared && !hasImportPath: // it is for another package
		case w.Shared && w.For() != "":
			missing = append(missing, Found{Wanted: w, Err: err})
		default:
			errs.Add(err)
		}
	}
	a.Found, a.Err = append(a.Found, missing...), errs.Err()
	return a
}

// example holds a name with an import path that each flag could take.
var example = map[string]string{"optional": "net/http.Flusher", "signal": "net/http.ErrNoCookie", "fails": "example.com/app/api.Failure"}

func (l *Loader) find(c *catalog, place string) (*packages.Package, error) {
	if filepath.IsAbs(place) {
		var none token.Position
		if _, err := os.Stat(place); err != nil {
			return nil, diag.At(none, "there is no folder %s", diag.Short(place))
		}
		if len(GoFiles(place)) == 0 {
			return nil, diag.At(none, "there are no Go files in %s; run decogen in the target's package, or name that with --from", place)
		}
		if l.Module(place).Dir == "" {
			return nil, diag.At(none, "%s is not in a module; run \"go mod init\" first", place)
		}
	}
	return c.find(place)
}

// take reaches name, which flag gives, in the first of units that declares it.
func (p *Program) take(into *[]member, units []*unit, name, flag string, origin token.Position) error {
	sort, kinds := "type or function", []token.Token{token.TYPE, token.FUNC}
	switch flag {
	case "signal":
		sort, kinds = "variable, type or function", []token.Token{token.VAR, token.CONST, token.TYPE, token.FUNC}
	case "fails":
		sort, kinds = "function", []token.Token{token.FUNC, token.VAR}
	}
	var candidates []string
	for _, u := range units {
		if d := u.index[name]; d != nil {
			p.reachRoot(u, d)
			if m := (member{u, name}); !slices.Contains(*into, m) {
				*into = append(*into, m)
			}
			return nil
		}
		for other, d := range u.index {
			isTestFunc := d.Kind == token.FUNC && d.File.Test()
			if slices.Contains(kinds, d.Kind) && !isTestFunc && !d.File.Generated {
				candidates = append(candidates, other)
			}
		}
	}
	meta := units[0].meta
	for _, f := range p.loader.read(meta.Dir, meta.IgnoredFiles) {
		if d := Declaration(f, name); d != nil {
			return diag.At(d.Position(name), "%s is declared in a file that build constraints exclude; pass its tags with --tags, or set GOOS, GOARCH or CGO_ENABLED", name)
		}
	}
	for _, s := range units[0].files {
		if origin.Filename == "" && !s.Generated {
			origin = s.Clause()
		}
	}
	hint := diag.Hint(name, candidates)
	if generic, _, ok := strings.Cut(name, "["); ok {
		hint = "; write " + generic + " alone, and its decorators will be generic too"
	} else if dot := strings.LastIndexByte(name, '.'); dot > 0 {
		hint = "; for another package's, write --from " + name[:dot] + " --type " + name[dot+1:]
	}
	return diag.At(origin, "package %s has no %s %s%s", meta.ID, sort, name, hint)
}

// reachRoot reaches d, a declaration of u that a flag names.
func (p *Program) reachRoot(u *unit, d *skim.Decl) {
	if d.Interface || d.Kind != token.TYPE {
		p.reach(d, structure)
	} else {
		p.reach(d, methods)
	}
	p.roots = append(p.roots, u)
}

// Declaration returns f's top-level declaration of name, or nil.
func Declaration(f *skim.File, name string) *skim.Decl {
	for _, d := range f.Decls {
		if d.Receiver == "" && slices.ContainsFunc(d.Names, func(n skim.Name) bool { return n.Text == name }) {
			return d
		}
	}
	return nil
}
