package templates

import (
	"cmp"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds what the kinds that make a call again have in common.

// repeatable reports whether a failed call of m can be made a second time, and starts
// its body. If not, it makes m pass through. other is any further reason not to.
func repeatable(m *Method, other string) bool {
	if m.Error == nil {
		m.PassThrough("it cannot fail")
		return false
	}
	if m.Excused(cmp.Or(treat(m).repeat, other)) {
		return false
	}
	if m.Forced[m.Decorator().KindName()] {
		return true
	}
	if m.Role == model.Write && (!m.Cached || m.Invalidates) { // whoever caches a method has said that it reads
		m.Ask("METHODS may write, and would be repeated; declare each, as in --role write:METHOD (or idempotent, or read)")
	}
	if inside := m.Inside(); inside != nil {
		m.Body(m.ForwardIf(inside, Comment("only a whole transaction is repeated")))
	}
	return true
}

// final writes the condition that the call must not be
// repeated: it succeeded, a callback has run, or an argument whose type left that
// open has turned out to be a stream. succeeded is the first of those.
func final(m *Method, succeeded Code) *Statement {
	d, conditions := m.Decorator(), []Code{succeeded}
	if m.Forced[d.KindName()] {
		return Add(succeeded)
	}
	var open []*model.Var
	for _, v := range m.Params {
		if v.Open {
			open = append(open, v)
		}
		if !v.Callback {
			continue
		}
		if len(conditions) == 1 {
			m.Body(Var().Id("called").Qual("sync/atomic", "Bool"))
			m.Remark("until " + v.Name + " has been called")
			conditions = append(conditions, Id("called").Dot("Load").Call())
		}
		m.Body(m.BeforeCallback(v, Id("called").Dot("Store").Call(True())))
	}
	if len(open) > 0 {
		conditions = append(conditions, d.Support("Consumed").Call(code.Idents(open)...))
	}
	return code.Either(conditions...)
}

// failureVar writes a variable of type error that holds the call's failure,
// and the statement, if one is needed, that declares it.
func failureVar(m *Method) (variable *Statement, declaration Code) {
	if m.ReturnsError {
		return m.Failure(), Null()
	}
	return Id("failure"), Id("failure").Op(":=").Add(m.Failure())
}
