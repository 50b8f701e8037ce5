package templates

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file keeps retry and fallback from running again a transaction that may have been committed.

// watchCommit adds to m's body what notices that the callback of its transaction has succeeded,
// and writes the variable that knows. It returns nil if m never runs such a callback twice.
func watchCommit(m *Method) *Statement {
	if !m.Begins.InCallback() {
		return nil
	}
	d, callbacks := m.Decorator(), m.Begins.Callbacks
	isStopped := func(v *model.Var) bool { return runsOnce(m, v) }
	if !m.Forced[d.KindName()] && slices.ContainsFunc(callbacks, isStopped) {
		return nil
	}
	if slices.ContainsFunc(callbacks, func(v *model.Var) bool { return v.Func == nil }) {
		m.Body(code.Src("commit := ${Unseen: true}", d.Support("Commit")))
		return Id("commit")
	}
	m.Body(code.Src("var commit $", d.Support("Commit")))
	for _, v := range callbacks {
		m.Body(afterCallback(v, noteReturn(d, v, len(callbacks) == 1)))
	}
	return Id("commit")
}

// noteReturn writes the statement that tells commit how the callback v has ended.
func noteReturn(d *Decorator, v *model.Var, isOnlyCallback bool) Code {
	failure := callbackFailure(d, v.Func)
	switch {
	case failure == nil:
		return code.Src("commit.Returned(nil)")
	case isOnlyCallback: // a begin that has a loop of its own runs it anew, so the last run counts
		return code.Src("commit.Returned($)", failure)
	}
	// Another may run after the commit, so its failure does not take a success back.
	return code.Src(`
		if $ == nil {
			commit.Returned(nil)
		}`,
		failure)
}

// callbackFailure writes the error among the results of f, or returns nil if it has none.
func callbackFailure(d *Decorator, f *model.Signature) Code {
	for _, result := range slices.Backward(f.Results) {
		if shape.IsError(result.Go) {
			return code.Of(result.Ident)
		}
		if types.Implements(result.Go, errorInterface) {
			return d.Support("Failure").Call(code.Of(result.Ident))
		}
	}
	return nil
}

var errorInterface = types.Universe.Lookup("error").Type().Underlying().(*types.Interface)

// afterCallback writes a statement that makes the function in v run after whenever it has returned.
func afterCallback(v *model.Var, after Code) Code {
	f, inner := v.Func, Id(names.Local("inner"))
	body := []Code{Add(inner).Call(code.Arguments(f.Params)...), after}
	if results := code.Idents(f.Results); len(results) > 0 {
		body = []Code{List(results...).Op("=").Add(body[0]), after, Return(results...)}
	}
	return code.Src(`
		if $ := $; $ != nil {
			$ = $
		}`,
		inner, code.Of(v.Ident), inner, code.Of(v.Ident), Func().Add(code.Signature(f.Params, f.Results, true)).Block(body...))
}

// committedBelow writes, for a method that may write, the condition that a transaction further
// down may have been committed. Any other method is safe to repeat even then, and has none.
func committedBelow(m *Method, failure Code) []Code {
	if !isUndeclaredWrite(m) || replaysRequest(m) {
		return nil
	}
	return []Code{m.Decorator().Support("MayHaveCommitted").Call(failure)}
}
