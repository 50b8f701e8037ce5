package templates

import (
	"time"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var retryKind = Kind{
	Name:     "retry",
	Summary:  "repeats a call that fails, with exponential back-off",
	Build:    buildRetry,
	Controls: true,
	Follows:  scaffold.FollowOutsideTransactions,
}

// backoffsFirstWait is the default of the library, which the output need not state.
const backoffsFirstWait = 500 * time.Millisecond

func buildRetry(d *Decorator) {
	edition := d.Target.Edition
	if edition.RepeatsOnlyWhatIsSafe {
		d.Details("A call that failed may still have had its effect, so a method that may write is not repeated. " +
			"The comment on each such method says why.")
	} else {
		d.Details("A call that failed may still have had its effect. A method that is declared a write is never repeated.")
	}
	d.OptionsLike("decoretry.Options")
	d.Layer("deco.Retry", code.Src("$($(layer))", d.Instance(d.OptionsName()), d.Support("decoretry.OptionsOf")))
	d.OfferInTransaction()

	setup := append(typeField(d), code.Keyed("Below", d.StackBelow()))
	if edition.StopsRetriesAtRefusal {
		setup = append(setup, code.Keyed("StopsAtRefusal", True()))
	}
	if edition.FirstWait != backoffsFirstWait {
		setup = append(setup, code.Src("FirstWait: $ * $time.Millisecond", Lit(int(edition.FirstWait.Milliseconds()))))
	}
	open(d, "retry", d.Support("decoretry.Retry"), "decoretry.Open", "decoretry.Options", "decoretry.Setup", setup)
	d.OfferAbove(code.Src("$.Link()", d.Ref("retry")))

	for _, m := range methodsToRepeat(d, func(*Method) string { return "" }) {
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
	var state []Code
	if inside := insideTransaction(m); inside != nil {
		state = append(state, code.Keyed("InTransaction", inside))
	}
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

	if commit := watchCommit(m); commit != nil {
		state = append(state, code.Src("Commit: &$", commit))
	}
	m.Body(code.Src("tries := $$", d.Support("decoretry.Tries"), code.Literal(state...)), beginTries(m))
	resends := saveRequests(m)
	m.Body(code.Src(`
		for {
			$
			$
			$
		}`,
		m.Assign(), declaration, afterAttempt(m, failure, done, resends)))
}

// beginTries writes what starts the clock of a call and its report, if it needs either.
func beginTries(m *Method) Code {
	retry := m.Decorator().Ref("retry")
	if !m.CanDerive() {
		return code.Src(`
			if $.NeedsBegin(&tries) {
				$.BeginClock(&tries)
			}`,
			retry, retry)
	}
	return code.Src(`
		if $.NeedsBegin(&tries) {
			$
			defer tries.Close()
		}`,
		retry, m.Derive(code.Src("$.Begin($, $, &tries)", retry, m.Ctx(), label(m))))
}

// afterAttempt writes the statements that return the results of an attempt if one of the
// conditions in done holds or the Retry says so, and otherwise prepare the next attempt.
func afterAttempt(m *Method, failure Code, done []Code, resends []resend) Code {
	d, discard := m.Decorator(), discardResults(m)
	isDone, call := code.Either(done...), code.Src("$, $, &tries", m.Ctx(), label(m))
	switch {
	case len(m.Fails) == 0 && len(discard) == 0 && len(resends) == 0:
		return code.Src(`
			if $ || !$.Again($, &$) {
				$
			}`,
			isDone, d.Ref("retry"), call, failure, m.Return())
	case !m.ReturnsError: // it could not say why its results are zero, so it keeps them until the wait is over
		return code.Src(`
			if $ || !$.Decide($, $, nil) || tries.Wait($) != nil {
				$
			}
			$
			$`,
			isDone, d.Ref("retry"), call, failure, m.Ctx(), m.Return(),
			code.Lines(rewindRequests(resends, m.Return())...), code.Lines(discard...))
	}
	notRetried := m.ReturnError(code.Src("$($, noBody)", d.Support("NotRetried"), failure))
	return code.Src(`
		if $ || !$.Decide($, $, &$) {
			$
		}
		$
		if cutShort := tries.Wait($); cutShort != nil {
			$
		}
		$`,
		isDone, d.Ref("retry"), call, failure, m.Failure(), m.Return(), code.Lines(discard...),
		m.Ctx(), m.ReturnError(Id("cutShort")), code.Lines(rewindRequests(resends, notRetried)...))
}
