package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var breakerKind = Kind{Name: "breaker", Summary: "refuses calls while a circuit breaker is open", Build: buildBreaker, Controls: true, Follows: scaffold.FollowAll, Guards: true}

func buildBreaker(d *Decorator) {
	ignoresCallers := d.Target.Edition.BreakerIgnoresCallersWhoGiveUp
	d.Options(breakerComment(ignoresCallers).Id("Breaker").Interface(Id("Allow").Params().Params(Id("done").Func().Params(Error()), Err().Error())))
	d.Require("Breaker")
	d.Setup(Id("breaker").Op(":=").Add(d.Support("NewBreaker")).Call(Id("o").Dot("Breaker")))
	d.Field("breaker", Op("*").Add(d.Support("Breaker")), Id("breaker"))
	if link := d.AddLink(); link != nil {
		d.Setup(Id("breaker").Dot("Listen").Call(link, d.StackBelow()))
	}
	if ignoresCallers {
		d.Setup(Id("breaker").Dot("IgnoreCallersWhoGiveUp").Call(d.StackBelow()))
	}

	for _, m := range d.Methods {
		if !m.CanRefuse() && len(m.Fails) == 0 {
			m.PassThrough("it has no error result to refuse a call with")
			continue
		}
		if m.PassThroughUnlessForced(treat(m).admit) {
			continue
		}
		guardWithBreaker(m)
		remarkIfDeaf(m, "the refusal of a ratelimit is counted", reports.RefusesUnmarked)
		if ignoresCallers {
			remarkIfDeaf(m, "the caller's deadline is counted", reports.SetsDeadline)
		}
	}
}

// breakerComment writes the comment on the option Breaker.
func breakerComment(ignoresCallers bool) *Statement {
	const required = "Breaker is required. A TwoStepCircuitBreaker from sony/gobreaker/v2 is one. "
	if ignoresCallers {
		return code.Doc(required + "A call that its caller cancels is not counted. Nor is one that the caller's deadline ends, " +
			"if a timeout below would have given the backend longer. A half-open circuit hears of every trial.")
	}
	lines := code.Wrap(required + "A call whose context has already ended is not counted. To leave out callers who give up during a call too, use v2.4.0 or later, and set")
	return code.CommentLines(append(lines, "", "\tIsExcluded: func(err error) bool { return errors.Is(err, context.Canceled) }"))
}

// guardWithBreaker writes the body of m.
func guardWithBreaker(m *Method) {
	d, call := m.Decorator(), Id("call")
	m.Body(m.ForwardIfHeld(d.Ref("breaker").Dot("Circuit").Call(), true)...)
	m.Body(Var().Add(call, d.Support("BreakerCall")))
	if m.CanReport() {
		m.Body(m.OpenReport(call, true))
	}
	if args := []Code{m.Ctx(), d.Ref("breaker"), Lit(m.Label)}; m.CanRefuse() {
		m.Body(m.RefuseIf(Add(call).Dot("Admit").Call(args...), m.Err()))
	} else {
		m.Remark("its failures are counted, but it has no error result to refuse a call with")
		m.Body(Add(call).Dot("Observe").Call(args...))
	}
	returned := "Returned"
	if m.Interface().Receiver.Answers && !m.Forced["breaker"] {
		returned = "Answered"
	}
	m.Body(Defer().Add(call).Dot("End").Call(), m.Assign(), Add(call).Dot(returned).Call(m.Outcome()))
	if m.CoversStream() {
		m.Body(m.Watch(func() Code { return Add(call).Dot("Stream").Call() }))
	}
	m.Body(m.Return())
}
