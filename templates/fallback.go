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

	for _, m := range methodsToRepeat(d, func(m *Method) string { return reasonIf(m.Stays, stays) }) {
		forwardInsideTransaction(m)
		failure, declaration := failureVar(m)
		done := code.Either(append([]Code{code.IsNil(m.Fault())}, trackUsedArguments(m)...)...)
		m.Body(
			m.Assign(),
			declaration,
			If(code.Either(done, code.All(code.NotNil(d.Opt("When")), Op("!").Add(d.Opt("When")).Call(failure)))).Block(m.Return()),
		)
		second := m.CallOn(d.Opt("Fallback"))
		if !m.ReturnsError { // its type cannot hold both errors
			m.Body(Return(second))
			continue
		}
		failed := code.NotNil(m.Fault())
		if m.Interface().Receiver.Answers { // os.IsNotExist unwraps nothing
			failed = code.All(failed, Op("!").Add(d.Support("IsAnswer")).Call(failure))
		}
		m.Body(
			Id("first").Op(":=").Add(failure),
			If(m.AssignFrom(second), failed).Block(m.Failure().Op("=").Add(d.Support("FellBack")).Call(Id("first"), failure)),
			m.Return(),
		)
	}
}
