package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var retryKind = Kind{Name: "retry", Summary: "repeats a call that fails, with exponential back-off", Build: buildRetry, Controls: true, Follows: scaffold.FollowOutsideTransactions}

func buildRetry(d *Decorator) {
	edition := d.Target.Edition
	if edition.RepeatsOnlyWhatIsSafe {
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
	d.Option("SkipRetried", Bool(), "SkipRetried does not repeat a failure that a retry further down, on any interface, has given up on. It needs a context to pass down.")
	d.NonNegative("Attempts")

	d.Field("policy", d.Support("decoretry.Policy"), d.Support("decoretry.Policy").Add(code.FromOptions("Attempts", "BackOff", "Retryable", "OnRetry", "MaxElapsed")))
	traits := d.Support("PicksMember")
	if edition.StopsRetriesAtRefusal {
		traits = code.Src("$ | $", traits, d.Support("MayRefuse"))
	}
	if link := d.AddLink(); link != nil {
		d.Setup(
			code.Src("$.ListenFor($, $)", link, d.StackBelow(), traits),
			If(Id("o").Dot("SkipRetried")).Block(d.Support("ListenToRetries").Call(link)),
		)
	}

	for _, m := range methodsToRepeat(d, func(*Method) string { return "" }) {
		forwardInsideTransaction(m)
		retry(m)
		if !m.CanDerive() {
			remarkIfDeaf(m, "SkipRetried does nothing", reports.Repeats)
		}
		remarkIfDeaf(m, "a repeated call may go to the same member of a pool", reports.PicksMember)
		if edition.StopsRetriesAtRefusal {
			remarkIfDeaf(m, "a refusal is retried", reports.MayRefuse)
		}
	}
}

// retry writes the loop of attempts.
func retry(m *Method) {
	d := m.Decorator()
	failure, declaration := failureVar(m)
	done := []Code{code.IsNil(failure)}
	if m.HasSignals() {
		done[0] = code.IsNil(m.FaultOf(failure))
	}
	if of := m.Interface().Receiver; (of.Answers || of.Session) && !m.Forced["retry"] {
		done = append(done, d.Support("IsFinal").Call(failure))
	}
	done = append(done, trackUsedArguments(m)...)
	done = append(done, committedBelow(m, failure)...)
	m.Body(declareTries(m, watchCommit(m)), m.OpenReport(Id("tries"), true))
	resends := saveRequests(m)
	m.Body(
		d.Ref("policy").Dot("Start").Call(Op("&").Id("tries")),
		For().Block(append([]Code{m.Assign(), declaration}, afterAttempt(m, failure, done, resends)...)...),
	)
}

// declareTries writes the declaration of the call's state. commit is as watchCommit returns it.
func declareTries(m *Method, commit *Statement) Code {
	d := m.Decorator()
	var fields []Code
	if d.Target.Edition.StopsRetriesAtRefusal && m.CanReport() {
		fields = append(fields, code.Src("StopsAtRefusal: true"))
	}
	if commit != nil {
		fields = append(fields, code.Src("Commit: &$", commit))
	}
	if len(fields) == 0 {
		return code.Src("var tries $", d.Support("decoretry.Tries"))
	}
	return code.Src("tries := ${$}", d.Support("decoretry.Tries"), List(fields...))
}

// afterAttempt writes the statements that return the results of an attempt if one of the
// conditions in done holds or the policy says so, and otherwise prepare the next attempt.
func afterAttempt(m *Method, failure Code, done []Code, resends []resend) []Code {
	d := m.Decorator()
	policyRefuses := func(method string, args ...Code) Code {
		return Op("!").Add(d.Ref("policy")).Dot(method).Call(append([]Code{m.Ctx(), Lit(m.Label), Op("&").Id("tries")}, args...)...)
	}
	returnIf := func(more ...Code) Code { return If(code.Either(append(done, more...)...)).Block(m.Return()) }
	wait, discard := Id("tries").Dot("Wait").Call(m.Ctx()), discardResults(m)

	switch {
	case len(m.Fails) == 0 && len(discard) == 0 && len(resends) == 0:
		return []Code{returnIf(policyRefuses("Again", Op("&").Add(failure)))}
	case !m.ReturnsError:
		// It could not say why its results are zero, so it keeps them until the wait is over.
		statements := []Code{returnIf(policyRefuses("Decide", failure, Nil()), code.NotNil(wait))}
		return append(append(statements, rewindRequests(resends, m.Return())...), discard...)
	}
	statements := append([]Code{returnIf(policyRefuses("Decide", failure, Op("&").Add(m.Failure())))}, discard...)
	statements = append(statements, If(Id("cutShort").Op(":=").Add(wait), code.NotNil(Id("cutShort"))).Block(m.ReturnError(Id("cutShort"))))
	return append(statements, rewindRequests(resends, m.ReturnError(d.Support("NotRetried").Call(failure, Id("noBody"))))...)
}
