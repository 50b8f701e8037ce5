package generator

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// This file finds the types that a reader of logs could not tell apart without --qualify.

// labelingKinds are the built-in kinds that report each call under its method's label.
var labelingKinds = []string{"log", "hooks", "tree", "otel", "prometheus", "intercept"}

// A labeled method is one whose calls are reported, with the interface that it belongs to.
type labeled struct {
	*model.Method
	of  *model.Target
	out *output
}

// sharedLabelNotes returns a note for each name under which different types of a module report
// calls with one label, if the names of their packages differ.
func (r *run) sharedLabelNotes() (notes []string) {
	type key struct{ module, text string }
	byLabel, told := map[key][]labeled{}, map[key]bool{}
	for _, out := range r.outputs {
		module := r.loader.Module(out.folder.dir).Dir
		for _, m := range out.labeled() {
			label, name := key{module, m.Label}, key{module, m.of.Declared}
			if i := slices.IndexFunc(byLabel[label], m.isToldApartFrom); i >= 0 && !told[name] {
				told[name] = true
				notes = append(notes, sharedLabelNote(byLabel[label][i], m))
			}
			byLabel[label] = append(byLabel[label], m)
		}
	}
	return notes
}

func sharedLabelNote(first, second labeled) string {
	return diag.At(cmp.Or(second.out.job.Origin, second.of.Pos),
		`%s and %s both log as %s; add --qualify, or "qualify: true" to decogen.yaml, to put the package's name before each label`,
		first.typeName(), second.typeName(), second.Label).Error()
}

// labeled returns the methods whose calls the decorators of o report. Those of a test count for
// nothing, since they never reach the program's logs.
func (o *output) labeled() (methods []labeled) {
	if o.test {
		return nil
	}
	for _, root := range o.targets {
		for _, t := range append([]*model.Target{root}, root.Followed...) {
			for _, m := range t.Methods {
				if o.reports(m) {
					methods = append(methods, labeled{m, t, o})
				}
			}
		}
	}
	return methods
}

func (o *output) reports(m *model.Method) bool {
	for _, verdict := range o.draft.Verdicts[m] {
		if verdict.Applies && slices.Contains(labelingKinds, verdict.Kind) {
			return true
		}
	}
	return false
}

// isToldApartFrom reports whether m and other are of different types, and --qualify would show it.
func (m labeled) isToldApartFrom(other labeled) bool {
	return m.typeName() != other.typeName() && m.identity() != other.identity()
}

// typeName returns the name of m's interface, after that of its package.
func (m labeled) typeName() string {
	return m.out.program.PackageName(m.of.Package) + "." + m.of.Declared
}

// identity returns a text that is the same for an alias and the type that it stands for. The
// types themselves cannot be compared, since they may come from different loads.
func (m labeled) identity() string {
	if m.of.Form == model.Func {
		return m.of.Package + "." + m.of.Declared
	}
	name, _, _ := strings.Cut(types.TypeString(types.Unalias(m.of.Go), nil), "[")
	return name
}
