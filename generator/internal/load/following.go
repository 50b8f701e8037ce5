package load

import (
	"go/token"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
)

// This file finds the target of a directive that names none.

// Next is the declaration after a directive.
type Next struct {
	Name string
	// Doubt is a note for the user, if the directive may be meant for the interface above it.
	Doubt string
}

// Following returns the declaration after the directive at origin.
func (l *Loader) Following(origin token.Position) (Next, error) {
	var before *skim.Decl
	for _, f := range l.read("", []string{origin.Filename}) {
		for _, d := range f.Decls {
			i := slices.IndexFunc(d.Names, func(name skim.Name) bool { return f.Position(name.Offset).Line > origin.Line })
			if i >= 0 {
				return nextAt(origin, before, d, d.Names[i].Text)
			}
			before = d
		}
	}
	return Next{}, diag.At(origin, "no declaration follows the directive; %s", remedyFor(before))
}

// nextAt judges name, which d declares, as the target of the directive at origin.
func nextAt(origin token.Position, before, d *skim.Decl, name string) (Next, error) {
	isFunc := d.Kind == token.FUNC && d.Receiver == ""
	isEntry := name == "init" || name == "main" && d.File.Package == "main"
	switch {
	case !isFunc && d.Kind != token.TYPE:
		return Next{}, diag.At(origin, "what follows the directive is %s, not a type or function; %s", name, remedyFor(before))
	case isFunc && isEntry:
		return Next{}, diag.At(origin, "what follows the directive is func %s, which only Go itself calls; %s", name, remedyFor(before))
	case lacksDirective(before) && trails(origin.Line, d):
		doubt := diag.At(origin, "the directive decorates %s, which follows it, and not %s; move it directly above the one that you mean",
			name, before.Names[0].Text)
		return Next{name, doubt.Error()}, nil
	}
	return Next{Name: name}, nil
}

// remedyFor says what to do with a directive that has no target below it. before may be nil.
func remedyFor(before *skim.Decl) string {
	if lacksDirective(before) {
		return "move the directive above " + before.Names[0].Text + ", or name the target with --type"
	}
	return "move the directive, or name the target with --type"
}

// lacksDirective reports whether d, which may be nil, is an interface with no directive above it.
func lacksDirective(d *skim.Decl) bool {
	if d == nil || !d.Interface || len(d.Names) == 0 {
		return false
	}
	above, _ := d.Above()
	return !slices.ContainsFunc(above, func(line string) bool { return strings.HasPrefix(line, "//go:generate") })
}

// trails reports whether a directive on the given line seems to belong to the declaration
// before next. It does if it is within that one, or a blank line parts it from next. Between two
// interfaces, it must touch the first too.
func trails(line int, next *skim.Decl) bool {
	above, first := next.Above()
	i := line - first
	if i < 0 || i >= len(above) {
		return i < 0
	}
	isBlank := func(line string) bool { return strings.TrimSpace(line) == "" }
	touchesBefore, touchesNext := !slices.ContainsFunc(above[:i], isBlank), !slices.ContainsFunc(above[i:], isBlank)
	return !touchesNext && (touchesBefore || !next.Interface)
}
