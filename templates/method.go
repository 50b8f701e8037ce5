package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// A Method is a method of a decorator, in the making. It passes straight
// through unless it is given a [Method.Body].
type Method struct {
	*model.Method

	d       *Decorator
	stem    string // its name within the names of options
	body    []Code
	helpers []Code // declarations that follow it
	reason  string // why it passes through
	named   bool   // the body uses the results as variables
	written bool   // by a text template
}

// Body adds statements to the method.
func (m *Method) Body(statements ...Code) { m.body = append(m.body, statements...) }

// PassThrough leaves the method undecorated. reason completes the comment
// "It passes straight through: ...".
func (m *Method) PassThrough(reason string) { m.body, m.reason = nil, reason }

// Call writes the call of the wrapped method, with the parameters' values.
func (m *Method) Call() *Statement { return m.callOn(m.d.Ref("next")) }

func (m *Method) callOn(value Code) *Statement {
	return m.d.s.methodOf(value, m.Method).Call(m.args()...)
}

// Forward writes a statement that makes the call and returns its results.
func (m *Method) Forward() Code { return m.forward(m.Call()) }

func (m *Method) forward(call Code) Code {
	if len(m.Results) == 0 {
		return call
	}
	return Return(call)
}

// Assign writes a statement that makes the call and keeps its results in
// their variables, the Ident of each of m.Results.
func (m *Method) Assign() Code { return m.assign(m.Call()) }

func (m *Method) assign(call Code) Code {
	if len(m.Results) == 0 {
		return call
	}
	m.named = true
	return List(idents(m.Results)...).Op("=").Add(call)
}

// Return writes a statement that returns the results' variables.
func (m *Method) Return() Code {
	m.named = true
	return Return(idents(m.Results)...)
}

// finish is Return at the end of a body, where it may not be needed.
func (m *Method) finish() Code {
	if len(m.Results) == 0 {
		return Null()
	}
	return m.Return()
}

// Refuse writes a statement that returns zero values and err. If the method
// cannot return an error it panics with err, so that a guard never fails open.
func (m *Method) Refuse(err Code) Code {
	if !m.ReturnsError {
		return Panic(err)
	}
	return ReturnFunc(func(g *Group) {
		for _, v := range m.values() {
			g.Add(id(v.Zero))
		}
		g.Add(err)
	})
}

// err writes a name for an error variable: the result's, if there is one.
func (m *Method) err() *Statement {
	if m.ReturnsError {
		return id(m.Error.Ident)
	}
	return Err()
}

// refuseIf refuses the call with refusal if check sets m.err.
func (m *Method) refuseIf(check, refusal Code) Code {
	return If(m.err().Op(":=").Add(check), m.err().Op("!=").Nil()).Block(m.Refuse(refusal))
}

// Ctx writes the method's context: its first context parameter, or else
// context.Background().
func (m *Method) Ctx() *Statement {
	if m.Context == nil {
		return Qual("context", "Background").Call()
	}
	return id(m.Context.Ident)
}

// realCtx is Ctx for a library that cannot take a nil context.
func (m *Method) realCtx() *Statement {
	if m.Context == nil {
		return m.Ctx()
	}
	return Id("decogenContext").Call(m.Ctx())
}

// Failure writes an expression of type error that, after [Method.Assign], is
// nil unless the call failed.
func (m *Method) Failure() *Statement {
	switch {
	case m.Error == nil:
		return Nil()
	case m.ReturnsError:
		m.named = true
		return id(m.Error.Ident)
	}
	m.named = true
	return Id("decogenFailure").Call(id(m.Error.Ident))
}

// observe writes the body that the observing kinds share. start yields a value
// whose returned method takes the failure and then extra, and whose deferred
// end method tells a panic from runtime.Goexit if returned was never called.
// If newContext is set, start first yields the context to pass down.
func (m *Method) observe(start Code, newContext bool, extra ...Code) {
	call := Id("call")
	switch {
	case newContext && m.Context != nil:
		call = List(m.Ctx(), call)
	case newContext:
		call = List(Id("_"), call)
	}
	m.Body(
		call.Op(":=").Add(start),
		Defer().Id("call").Dot("end").Call(),
		m.Assign(),
		Id("call").Dot("returned").Call(append([]Code{m.Failure()}, extra...)...),
		m.finish(),
	)
}

// field adds a field to the decorator for this method alone, and writes it.
func (m *Method) field(suffix string, typ, value Code) *Statement {
	m.d.Field(names.Lower(m.stem)+suffix, typ, value)
	return Id(receiver).Dot(m.d.fields[len(m.d.fields)-1].name)
}

// values returns the results without the error.
func (m *Method) values() []*model.Var {
	if m.Error == nil {
		return m.Results
	}
	return slices.Clip(m.Results[:len(m.Results)-1])
}

// args writes the parameters as arguments, spreading a variadic one.
func (m *Method) args() []Code {
	args := idents(m.Params)
	if last := len(args) - 1; last >= 0 && m.Params[last].Variadic {
		args[last] = id(m.Params[last].Ident).Op("...")
	}
	return args
}

// head writes the method's comment and signature.
func (m *Method) head() *Statement {
	lines := docLines(m.Method)
	if m.reason != "" {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, wrap(m.Name+" passes straight through: "+m.reason+".")...)
	}
	return commentLines(lines).Add(m.d.method(m.Name), signature(m.Method, m.named))
}

func (m *Method) write() {
	if m.written {
		return
	}
	if m.body == nil {
		m.named = false
		m.Body(m.Forward())
	}
	m.d.s.declare(m.head().Block(m.body...))
	for _, helper := range m.helpers {
		m.d.s.declare(helper)
	}
}
