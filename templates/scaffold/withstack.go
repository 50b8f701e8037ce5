package scaffold

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes the type that applies a deco.Stack, such as StoreWithStack.

// A stackCase is how a stack applies the layer of one kind.
type stackCase struct {
	layer   string // its type, as "deco.Log"
	options Code
}

// Layer lets a deco.Stack hold the kind. name is the struct of the support code that is its
// layer, such as "deco.Timeout". options writes the kind's options, given the variable layer.
func (d *Decorator) Layer(name string, options Code) {
	// A user's kind may be built on a built-in one, and a type switch can have each type only once.
	if !slices.ContainsFunc(d.s.stackCases, func(c stackCase) bool { return c.layer == name }) {
		d.s.stackCases = append(d.s.stackCases, stackCase{name, options})
	}
}

// draftStack adds to the draft the target's stack type, if some kind has a layer.
func (s *stack) draftStack() {
	if len(s.stackCases) == 0 {
		return
	}
	var cases []Code
	for _, c := range s.stackCases {
		cases = append(cases, code.Src("case $:\nnext = $.Wrap(next)", s.support(c.layer), c.options))
	}
	name, iface := s.publicName("", "WithStack"), s.root.iface()
	declaration := code.Lines(
		code.Doc(name+" applies the layers of a [deco.Stack], which can serve other interfaces too.").
			Type().Add(s.generic(name), s.support("deco.Stack")).Line(),
		code.Doc("Wrap decorates next. The first layer is outermost. It panics at one whose kind is not generated here.").Add(code.Src(`
			func (o $) Wrap(next $) $ {
				for i := len(o) - 1; i >= 0; i-- {
					switch layer := o[i].(type) {
					case nil:
					$
					default:
						panic($($, layer))
					}
				}
				return next
			}`,
			s.instance(name), iface, iface, code.Lines(cases...), s.support("NoLayer"), Lit(s.root.target.Name))),
	)
	s.Stacks = append(s.Stacks, Extra{Name: name, Source: code.Text(declaration)})
}
