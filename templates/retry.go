package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var retryKind = Kind{Name: "retry", Summary: "repeats a call that fails, with exponential back-off", Build: buildRetry, Controls: true, Follows: scaffold.FollowOutsideTransactions}

func buildRetry(d *Decorator) {
	if d.Target.Edition.RepeatsOnlyWhatIsSafe {
		d.Details("A call that failed may still have had its effect, so a method that may write is not repeated. The comment on each such method says why.")
	} else {
		d.Details("A call that failed may still have had its effect. A method that is declared a write is never repeated.")
	}
	d.Option("Attempts", Int(), "Attempts is the most calls to make, the first included. The default is 3.")
	d.Option("BackOff", Func().Params().Qual("github.com/cenkalti/backoff/v5", "BackOff"),
		"BackOff returns the waits for one call. The default is backoff.NewExponentialBackOff.")
	d.Option("Retryable", code.Predicate(), "Retryable picks the errors to retry. By default that is all but backoff.Permanent.")
	d.Option("OnRetry", code.Hook(Id("attempt").Int(), Err().Error(), Id("wait").Add(code.Duration())),
		"OnRetry, if set, hears of each failed attempt before the wait that follows it.")
	d.Option("MaxElapsed", code.Duration(), "MaxElapsed is the time after which no wait may end. The default is backoff's, 15 minutes. A negative one lifts the limit.")
	d.OfferInTransaction()
	d.NonNegative("Attempts")
	d.Field("policy", d.Support("decoretry.Policy"), d.Support("decoretry.Policy").Add(code.FromOptions("Attempts", "BackOff", "Retryable", "OnRetry", "MaxElapsed")))

	for _, m := range methodsToRepeat(d, nil) {
		forwardInsideTransaction(m)
		failure, declaration := failureVar(m)
		done := code.IsNil(failure)
		if m.HasSignals() {
			done = code.IsNil(m.Fault())
		}
		if of := m.Interface().Receiver; (of.Answers || of.Session) && !m.Forced["retry"] {
			done = code.Either(done, d.Support("IsFinal").Call(failure))
		}
		done = code.Either(append([]Code{done}, trackUsedArguments(m)...)...)
		m.Body(
			Var().Id("tries").Add(d.Support("decoretry.Tries")),
			d.Ref("policy").Dot("Start").Call(Op("&").Id("tries")),
			For().Block(
				m.Assign(),
				declaration,
				If(code.Either(done, Op("!").Add(d.Ref("policy")).Dot("Again").Call(m.Ctx(), Lit(m.Label), Op("&").Id("tries"), Op("&").Add(failure)))).Block(m.Return()),
			),
		)
	}
}
