package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds what the kinds that only watch have in common.

// share declares value as a variable in m's body, and writes that. If there is
// none to declare, it writes nil.
func share(m *Method, name string, exists bool, value Code) Code {
	if !exists {
		return Nil()
	}
	m.Body(Id(name).Op(":=").Add(value))
	return Id(name)
}

// realArgs shares a function that boxes the arguments, for options that take them.
func realArgs(m *Method) Code {
	params := code.WithoutContexts(m.Params)
	return share(m, "args", len(params) > 0, Func().Params().Index().Any().Values(Return(code.Boxed(params))))
}

// observe ends a body that has begun the variable call. Its method Returned gets
// the outcome and then returned. Its method End, which gets end, is deferred, and
// tells a panic from runtime.Goexit if Returned was never called.
func observe(m *Method, returned, end []Code, watch func() Code) {
	m.Body(
		Defer().Id("call").Dot("End").Call(end...),
		m.Assign(),
		Id("call").Dot("Returned").Call(append([]Code{m.Outcome()}, returned...)...),
	)
	if watch != nil {
		m.Body(m.Watch(watch))
	}
	m.Body(m.Finish())
}

// showsAll reports whether the target shows every value that is not masked, and with them
// the insides of errors and panics.
func showsAll(d *Decorator) bool { return d.Target.Values == model.ShowAll }

// label writes the label of m, such as "Store.Get", for a kind that uses the support package.
func label(m *Method) *Statement { return m.Descriptor().Dot("Label") }

// streamLabel writes the label of m's stream.
func streamLabel(m *Method) *Statement { return label(m).Op("+").Lit(model.StreamSuffix) }
