package templates

import (
	"cmp"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds what retry and fallback have in common: both make a failed call again.

// methodsToRepeat returns the methods whose failed calls the kind makes again. It makes
// the others pass through, each with its reason. reasonOfKind gives a
// further reason of the kind's own, or "".
func methodsToRepeat(d *Decorator, reasonOfKind func(*Method) string) (methods []*Method) {
	for _, m := range d.Methods {
		if !m.CanFail() {
			m.PassThrough("it cannot fail")
			continue
		}
		reason := cmp.Or(treat(m).repeat, reasonOfKind(m), whyUnsafeToRepeat(m))
		if replaysRequest(m) {
			reason = reasonOfKind(m)
			m.Remark("if net/http would replay the request")
		}
		if m.PassThroughUnlessForced(reason) {
			continue
		}
		if isUndeclaredWrite(m) && !m.Forced[d.KindName()] && !replaysRequest(m) {
			m.Ask("METHODS may write, and would be repeated; declare each, as in --role write:METHOD (or idempotent, or read)")
		}
		methods = append(methods, m)
	}
	if len(methods) == 0 && d.Target.Edition.RepeatsOnlyWhatIsSafe {
		d.Notef(cmp.Or(d.Target.Directive, d.Target.Pos),
			`%s applies to no method of %s; "decogen explain" says why, and --role read:METHOD or --role idempotent:METHOD declares one that is safe to repeat`,
			d.KindName(), d.Target.Declared)
	}
	return methods
}

// isUndeclaredWrite reports whether m may write, and the user has not said otherwise.
// Whoever caches a method has said that it reads.
func isUndeclaredWrite(m *Method) bool {
	markedAsRead := m.Cached && !m.Invalidates
	return m.Role == model.Write && !markedAsRead
}

// whyUnsafeToRepeat returns the reason why an edition that takes no chances does not
// repeat m, with the declaration that would change that, or "".
func whyUnsafeToRepeat(m *Method) string {
	if !m.Decorator().Target.Edition.RepeatsOnlyWhatIsSafe {
		return ""
	}
	declare := func(role model.Role) string { return "declare that with --role " + string(role) + ":" + m.Key }
	switch {
	case m.Role == model.Write:
		reason := "it may write, and a failed write may still have had its effect; if a second call does no harm, " + declare(model.Idempotent)
		if m.Rule == model.DefaultRule {
			reason += ", or with read:" + m.Key + " if it changes nothing"
		}
		return reason
	case !m.Sure && m.Role == model.Begin:
		return "its name and signature do not prove that a failure is rolled back; if it is, " + declare(model.Begin)
	case !m.Sure && m.Role == model.Idempotent:
		return "its name and signature do not prove that a second call does no harm; if it does none, " + declare(model.Idempotent)
	case !m.Sure:
		return "its name and signature do not prove that it only reads; if it does, " + declare(model.Read)
	case slices.ContainsFunc(m.Params, func(v *model.Var) bool { return runsOnce(m, v) && v.Func == nil }):
		return "decogen cannot tell whether its callbacks have run; if a failure is rolled back, " + declare(model.Begin)
	}
	return ""
}

// runsOnce reports whether v is a callback that must not run a second time. That of a
// begin may, if the failed transaction is trusted to have been rolled back.
func runsOnce(m *Method, v *model.Var) bool {
	trusted := m.Source == model.Declared || !m.Decorator().Target.Edition.RerunsOnlyDeclaredBegins
	return v.Callback || v.Transactional && !trusted
}

// forwardInsideTransaction starts m's body with a statement that makes a call inside a
// transaction only once:
//
//	if d.scope.Holds(ctx) {
//		return d.next.Get(ctx, id)
//	}
func forwardInsideTransaction(m *Method) {
	if inside := insideTransaction(m); inside != nil {
		m.Body(m.ForwardIf(inside, Comment("only a whole transaction is repeated")))
	}
}

// insideTransaction writes the condition that a call is made only once since it is inside a
// transaction, or returns nil if none is.
func insideTransaction(m *Method) Code {
	if m.Forced[m.Decorator().KindName()] {
		return nil
	}
	return m.Inside()
}

// trackUsedArguments adds to m's body what notices that a callback has run. It returns the
// conditions under which an attempt has used up an argument: such a callback has run, an
// argument whose type left that open has turned out to be a stream, or a request cannot be
// sent again. --force overrules all but the last.
func trackUsedArguments(m *Method) (conditions []Code) {
	d := m.Decorator()
	if m.Forced[d.KindName()] {
		return spentRequests(m)
	}
	var open []*model.Var
	for _, v := range m.Params {
		if v.Open && !isRequest(v) {
			open = append(open, v)
		}
		if !runsOnce(m, v) {
			continue
		}
		if len(conditions) == 0 {
			m.Body(Var().Id("called").Qual("sync/atomic", "Bool"))
			m.Remark("until " + v.Name + " has been called")
			conditions = append(conditions, Id("called").Dot("Load").Call())
		}
		m.Body(m.BeforeCallback(v, Id("called").Dot("Store").Call(True())))
	}
	if len(open) > 0 {
		conditions = append(conditions, d.Support("Consumed").Call(code.Idents(open)...))
	}
	return append(conditions, spentRequests(m)...)
}

// failureVar writes a variable of type error that holds the call's failure, be that in its
// error or in its result, and the statement, if one is needed, that declares it.
func failureVar(m *Method) (variable *Statement, declaration Code) {
	if m.ReturnsError && len(m.Fails) == 0 {
		return m.Failure(), Null()
	}
	return Id("failure"), Id("failure").Op(":=").Add(m.FailureOrResult())
}
