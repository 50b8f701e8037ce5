package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/shape"
)

// repeatable reports whether a failed call of m can be made a second time. If
// not, it makes m pass through.
func (m *Method) repeatable() bool {
	if m.Error == nil {
		m.PassThrough("it cannot fail")
		return false
	}
	for _, v := range withoutContexts(m.Params) {
		if what := shape.Consumed(v.Go, m.d.Target.Package); what != "" {
			m.PassThrough(v.Name + " " + what + ", which the first attempt uses up")
			return false
		}
	}
	return true
}

// final writes the condition that the call must not be repeated: it succeeded,
// or an argument whose type left that open has turned out to be a stream.
func (m *Method) final(failure Code) *Statement {
	var open []*model.Var
	for _, v := range m.Params {
		if shape.Open(v.Go) {
			open = append(open, v)
		}
	}
	condition := Add(failure).Op("==").Nil()
	if len(open) > 0 {
		condition.Op("||").Id("decogenConsumed").Call(idents(open)...)
	}
	return condition
}

// failureVar writes a variable of type error that holds the call's failure,
// and the statement, if one is needed, that declares it.
func (m *Method) failureVar() (variable *Statement, declaration Code) {
	if m.ReturnsError {
		return m.Failure(), Null()
	}
	return Id("failure"), Id("failure").Op(":=").Add(m.Failure())
}

// living says why a result of m outlives the call, or returns "".
func (m *Method) living() string {
	for _, v := range m.values() {
		if what := shape.Living(v.Go, m.d.Target.Package); what != "" && v.Named {
			return v.Name + " " + what
		} else if what != "" {
			return "its result " + what
		}
	}
	return ""
}
