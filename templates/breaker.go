package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var breakerKind = Kind{
	Name:     "breaker",
	Summary:  "refuses calls while a circuit breaker is open",
	Build:    buildBreaker,
	Controls: true,
	Guards:   true,
	Follows:  scaffold.FollowAll,
}

func buildBreaker(d *Decorator) {
	ignoresCallers := d.Target.Edition.BreakerIgnoresCallersWhoGiveUp
	optionsOfLayer(d, "deco.Breaker")
	d.Details(whatABreakerCounts(ignoresCallers))
	setup := append(typeField(d), code.Keyed("Below", d.StackBelow()))
	if link := d.AddLink(); link != nil {
		setup = append(setup, code.Keyed("Link", link))
	}
	if ignoresCallers {
		setup = append(setup, code.Keyed("IgnoresCallersWhoGiveUp", True()))
	}
	open(d, "breaker", Op("*").Add(d.Support("Breaker")), "OpenBreaker", "deco.Breaker", "BreakerSetup", setup)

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

// whatABreakerCounts returns the paragraph of the options' comment that depends on the edition.
func whatABreakerCounts(ignoresCallers bool) string {
	if ignoresCallers {
		return "A call that its caller cancels is not counted. Nor is one that the caller's deadline ends, " +
			"if a timeout below would have given the backend longer. A half-open circuit hears of every trial."
	}
	return "A call whose context has already ended is not counted. To leave out callers who give up during a call too, " +
		"use gobreaker v2.4.0 or later, with an IsExcluded that accepts context.Canceled."
}

// guardWithBreaker writes the body of m.
func guardWithBreaker(m *Method) {
	d, call := m.Decorator(), Id("call")
	m.Body(m.ForwardIfHeld(d.Ref("breaker").Dot("Circuit").Call(), true)...)
	m.Body(Var().Add(call, d.Support("BreakerCall")))
	if m.CanReport() {
		m.Body(m.OpenReport(call, true))
	}
	if args := []Code{m.Ctx(), d.Ref("breaker"), label(m)}; m.CanRefuse() {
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
