package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

var fallbackKind = Kind{Name: "fallback", Summary: "tries another implementation when a call fails", Build: buildFallback, Controls: true}

func buildFallback(d *Decorator) {
	d.Details("If both fail, the error unwraps to the second, and errors.Is finds both.")
	d.Option("Fallback", d.Type(), "Fallback is the other implementation. It is required.")
	d.Option("When", code.Predicate(), "When, if set, picks the errors to fall back on.")
	d.OfferInTransaction()
	d.Require("Fallback")
	d.Setup(d.RequireLike(Id("o").Dot("Fallback"), "Fallback"))
	d.AddLink()

	for _, m := range methodsToRepeat(d, func(m *Method) string { return reasonIf(m.Stays, stays) }) {
		forwardInsideTransaction(m)
		fallBack(m)
	}
}

// fallBack writes the call of the wrapped value, and then that of the other implementation.
func fallBack(m *Method) {
	d := m.Decorator()
	noteFallback := Null()
	if m.CanReport() {
		noteFallback = declareReport(m).Dot("FallBack").Call()
	}
	failure, declaration := failureVar(m)
	done := append([]Code{code.IsNil(m.FaultOf(failure))}, trackUsedArguments(m)...)
	done = append(done, committedBelow(m, failure)...)
	if commit := watchCommit(m); commit != nil {
		done = append(done, code.Src("$.Bars($, $)", commit, failure, d.Opt("When")))
	}
	if d.Target.Edition.FallsBackOnlyWhileCallerWaits && m.HasCtx() {
		done = append(done, code.NotNil(m.RealCtx().Dot("Err").Call()))
	}
	done = append(done, code.All(code.NotNil(d.Opt("When")), Op("!").Add(d.Support("Accepts")).Call(d.Opt("When"), failure)))
	resends := saveRequests(m)
	m.Body(m.Assign(), declaration, If(code.Either(done...)).Block(m.Return()))
	m.Body(rewindRequests(resends, m.Return())...)
	m.Body(discardResults(m)...)
	m.Body(noteFallback)

	second := m.CallOn(d.Opt("Fallback"))
	if !m.ReturnsError { // its type cannot hold both errors
		m.Body(Return(second))
		return
	}
	// A failure in the second result is left there, so only the second error is looked at.
	failed := code.NotNil(m.FaultOf(m.Failure()))
	if m.Interface().Receiver.Answers { // os.IsNotExist unwraps nothing
		failed = code.All(failed, Op("!").Add(d.Support("IsAnswer")).Call(m.Failure()))
	}
	m.Body(
		Id("first").Op(":=").Add(failure),
		If(m.AssignFrom(second), failed).Block(m.Failure().Op("=").Add(d.Support("FellBack")).Call(Id("first"), m.Failure())),
		m.Return(),
	)
}
