package load

import (
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/glob"
)

// This file finds the interfaces that the globs of a query match.

// globsTests reports whether q has globs that match in test files too. Only those of a
// directive in such a file do, so that a test's interface never changes what is shipped.
func (q Query) globsTests() bool {
	return len(q.Globs) > 0 && q.From == "" && strings.HasSuffix(q.Origin.Filename, "_test.go")
}

// match reaches the declarations in units that the globs of q may match. Of two with one
// name, the first hides the other.
func (p *Program) match(q Query, units []*unit) (found []member) {
	if len(q.Globs) == 0 {
		return nil
	}
	hidden := map[string]bool{}
	for _, u := range units {
		if u == p.external && !q.External {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(u.index)) {
			d := u.index[name]
			inScope := !hidden[name] && (!d.File.Test() || q.globsTests())
			hidden[name] = true
			matches := func(pattern string) bool { return glob.Match(pattern, name) }
			if inScope && mayBeOwnInterface(d) && slices.ContainsFunc(q.Globs, matches) {
				p.reachRoot(u, d)
				found = append(found, member{u, name})
			}
		}
	}
	return found
}

// mayBeOwnInterface reports whether d may declare an interface that decogen has not written.
func mayBeOwnInterface(d *skim.Decl) bool {
	return d.Kind == token.TYPE && !d.Struct() && !d.File.Generated
}

// fitsGlob reports whether obj is an interface that has a method and can be a variable's type.
// One that does not compile fits, so that its fault is reported and its output is not dropped.
func (p *Program) fitsGlob(obj types.Object) bool {
	iface, ok := obj.Type().Underlying().(*types.Interface)
	return ok && iface.IsMethodSet() && (iface.NumMethods() > 0 || len(p.Faults(obj)) > 0)
}
