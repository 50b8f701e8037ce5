package scaffold

import (
	"cmp"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// A Method is a method of a decorator, in the making. It passes straight
// through unless it is given a [Method.Body].
type Method struct {
	*model.Method

	d        *Decorator
	layer    *layer
	prologue []Code // for following
	body     []Code
	helpers  []Code     // declarations that follow it
	args     *Statement // the variable that holds Shown, if one does
	reason   string     // why it passes through
	remark   string     // on how the kind applies
	written  string     // the method that a text template declares for it

	named          bool // the body uses the results as variables
	followsResults bool
	watched        bool
	holdsResource  bool // it is a begin that holds a resource for its callback
	aside          bool // its body does nothing unless an option of its own is set
}

// Decorator returns the decorator that m is of.
func (m *Method) Decorator() *Decorator { return m.d }

// Interface returns the target, or the followed interface, that m is of.
func (m *Method) Interface() *model.Target { return m.layer.target }

// Stem returns m's name for use within other names. No other method has it.
func (m *Method) Stem() string { return m.d.s.stems[m.Method] }

// Body adds statements to the method.
func (m *Method) Body(statements ...Code) { m.body = append(m.body, statements...) }

// PassThrough leaves the method undecorated. reason completes the comment
// "It passes straight through: ...".
func (m *Method) PassThrough(reason string) { m.body, m.reason = nil, reason }

// SetAside is for a method that has a body, which does nothing unless the user sets
// an option for it. The kind counts as passing it through, for reason.
func (m *Method) SetAside(reason string) { m.aside, m.reason, m.remark = true, reason, reason }

// Remark says, for "decogen explain", how the kind applies to the method.
func (m *Method) Remark(remark string) { m.remark = remark }

// PassThroughUnlessForced is PassThrough for a reason that the user can overrule with --force.
// It reports whether the method passes through. An empty reason is none.
func (m *Method) PassThroughUnlessForced(reason string) bool {
	if reason != "" && m.Forced[m.d.kind.Name] {
		m.Remark("forced, although " + reason)
		return false
	}
	if reason != "" {
		m.PassThrough(reason)
	}
	return reason != ""
}

// Call writes the call of the wrapped method, with the parameters' values.
func (m *Method) Call() *Statement { return m.CallOn(m.d.Ref("next")) }

// CallOn is Call on another value of the decorated type.
func (m *Method) CallOn(value Code) *Statement { return m.Of(value).Call(m.Args()...) }

// Of writes the method of value, as a function.
func (m *Method) Of(value Code) *Statement { return m.layer.methodOf(value, m.Method) }

// Args writes the parameters as arguments, spreading a variadic one.
func (m *Method) Args() []Code { return code.Arguments(m.Params) }

// Forward writes a statement that makes the call and returns its results.
func (m *Method) Forward() Code { return m.ForwardTo(m.Call()) }

// ForwardIf writes a statement that, if condition holds, runs before and then only makes the call.
func (m *Method) ForwardIf(condition Code, before ...Code) Code {
	if len(m.Results) == 0 {
		return If(condition).Block(append(before, m.Call(), Return())...)
	}
	return If(condition).Block(append(before, m.Forward())...)
}

// ForwardTo is Forward for another call with the same results.
func (m *Method) ForwardTo(call Code) Code {
	if len(m.Results) == 0 {
		return call
	}
	return Return(call)
}

// Assign writes a statement that makes the call and keeps its results in
// their variables, the Ident of each of m.Results.
func (m *Method) Assign() Code { return m.AssignFrom(m.Call()) }

// AssignFrom is Assign for another call with the same results.
func (m *Method) AssignFrom(call Code) Code {
	if len(m.Results) == 0 {
		return call
	}
	m.named = true
	return List(code.Idents(m.Results)...).Op("=").Add(call)
}

// Return writes a statement that returns the results' variables.
func (m *Method) Return() Code {
	m.named = true
	return Return(code.Idents(m.Results)...)
}

// Finish is Return at the end of a body, where it may not be needed.
func (m *Method) Finish() Code {
	if len(m.Results) == 0 {
		return Null()
	}
	return m.Return()
}

// Field adds a field to the decorator for this method alone, and writes it. Wrap
// sets it to value.
func (m *Method) Field(suffix string, typ, value Code) *Statement {
	return m.d.addField(names.Lower(m.Stem())+suffix, &field{typ: typ, value: value})
}

// Declare adds a top-level declaration after the method.
func (m *Method) Declare(declaration Code) { m.helpers = append(m.helpers, declaration) }

// Helper declares a further method of the decorator, whose name starts with
// prefix, and writes it as a function. rest is its signature and body.
func (m *Method) Helper(prefix string, rest Code) *Statement {
	name := m.d.members.Take(prefix + m.Stem())
	m.Declare(m.d.s.method(m.layer.name, name).Add(rest))
	return Id(receiver).Dot(name)
}

// Head writes the method's comment and signature, with named results, for a kind
// that declares the method itself. It returns nil if it has done so before.
func (m *Method) Head() *Statement {
	if m.written != "" {
		return nil
	}
	if m.written, m.named = m.Name, true; len(m.prologue) == 0 && !m.mayBeTracked() {
		return m.head()
	}
	m.written = m.d.members.Take("call" + m.Stem())
	return m.d.s.method(m.layer.name, m.written).Add(code.Signature(m.Params, m.Results, true))
}

func (m *Method) head() *Statement {
	lines := docLines(m.Method)
	if m.reason != "" && (m.body == nil || m.aside) {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, code.Wrap(m.Name+" passes straight through: "+m.reason+".")...)
	}
	return code.CommentLines(lines).Add(m.d.s.method(m.layer.name, m.Name), code.Signature(m.Params, m.Results, m.named || m.followsResults))
}

func (m *Method) verdict() Verdict {
	if m.body == nil && m.written == "" {
		return Verdict{m.d.kind.Name, false, cmp.Or(m.reason, "it is left as it is")}
	}
	if m.watched {
		return Verdict{m.d.kind.Name, true, cmp.Or(m.remark, "also its stream")}
	}
	return Verdict{m.d.kind.Name, !m.aside, m.remark}
}

func (m *Method) write() {
	body := m.body
	switch {
	case m.written == m.Name:
		return
	case m.written != "":
		body = []Code{m.ForwardTo(Id(receiver).Dot(m.written).Call(m.Args()...))}
	case body == nil:
		body, m.named = []Code{m.Forward()}, false
	}
	m.d.s.declare(m.head().Block(append(m.prologue, body...)...))
	for _, helper := range m.helpers {
		m.d.s.declare(helper)
	}
}
