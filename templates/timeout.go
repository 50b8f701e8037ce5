package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var timeoutKind = Kind{Name: "timeout", Summary: "gives each call's context a deadline", Build: buildTimeout, Controls: true, Follows: scaffold.FollowAll}

func buildTimeout(d *Decorator) {
	d.Option("Timeout", code.Duration(), "Timeout is how long a call may take. Zero sets no limit.")
	d.NonNegative("Timeout")
	const general = "Each of these, if not zero, replaces Timeout for one method. A negative one lifts the limit."
	comment := general
	var limits []Code // for a breaker above, which tells the caller's deadline from ours by them
	listed := map[string]bool{}
	limit := func(m *Method, timeout Code, keep bool) {
		if !listed[m.Label] { // two followed interfaces may have one name
			limits, listed[m.Label] = append(limits, Lit(m.Label).Op(":").Add(timeout)), true
		}
		applyTimeout(m, timeout, keep)
	}
	for _, m := range d.All() {
		option, skipped, forced := m.Stem()+"Timeout", m.Skipped["timeout"], m.Forced["timeout"]
		outlived := m.Outlives != nil && (m.Stream == nil || !m.Stream.Alone)
		switch {
		case skipped && (!outlived || !m.CanDerive()):
		case !m.HasCtx():
			m.PassThrough("it has no context")
		case !m.CanDerive():
			m.PassThrough("its context is within " + m.Carrier.Name + ", which cannot take another")
			askAboutTimeout(m, "no timeout for METHODS, whose context cannot be replaced; settle each with --skip timeout:METHOD, or --stream for a server's stream")
		case outlived && (skipped || !forced):
			d.Option(option, code.Duration(), option+", if set, limits "+m.Name+" together with what it hands back. Timeout does not.")
			m.SetAside(m.Outlives.String() + ", which cancelling the context on return would break; only " + option + " applies")
			if comment = general; !skipped {
				askAboutOutlivedCall(m)
			}
			limit(m, d.Opt(option), true)
		default:
			if outlived {
				m.Remark("forced, although " + m.Outlives.String())
			}
			d.Option(option, code.Duration(), comment)
			comment = ""
			limit(m, Qual("cmp", "Or").Call(d.Opt(option), d.Opt("Timeout")), false)
		}
	}
	if len(limits) > 0 {
		d.OfferAbove(d.Support("Timeouts").Add(code.Column(limits...)))
	}
}

// askAboutTimeout asks about a method that gets no timeout, if the edition does.
func askAboutTimeout(m *Method, question string) {
	if !m.Decorator().Target.Edition.SkipsTimeoutsQuietly {
		m.Ask(question)
	}
}

// askAboutOutlivedCall is askAboutTimeout for a method whose context is still in use when it returns.
func askAboutOutlivedCall(m *Method) {
	switch {
	case m.Outlives.What != model.AnOpenTransaction:
		askAboutTimeout(m, "no timeout for METHODS, whose results may outlive the call; "+
			"settle each with --skip timeout:METHOD, --force or --stream")
	case !m.Decorator().Target.Edition.SkipsTimeoutsQuietly:
		m.Warn("no timeout for METHODS, whose transactions outlive the call; settle each with --skip timeout:METHOD, or --force")
	}
}

// applyTimeout writes the body of m. If keep is set, a success leaves the context to its deadline.
func applyTimeout(m *Method, timeout Code, keep bool) {
	limited, watched := Id("timeout").Op(">").Lit(0), m.Stream != nil && m.Stream.Alone
	if m.Context != nil {
		limited = code.All(limited, code.NotNil(m.Ctx()))
	}
	ifLimited := If(Id("timeout").Op(":=").Add(timeout), limited)
	if !watched && !keep && m.Context != nil {
		m.Body(ifLimited.Block(
			Var().Id("cancel").Qual("context", "CancelFunc"),
			List(m.Ctx(), Id("cancel")).Op("=").Qual("context", "WithTimeout").Call(m.Ctx(), Id("timeout")),
			Defer().Id("cancel").Call(),
		), m.Forward())
		return
	}
	m.Body(
		Var().Id("limit").Add(m.Decorator().Support("Limit")),
		ifLimited.Block(m.Derive(Id("limit").Dot("Start").Call(m.Ctx(), Id("timeout"))), Defer().Id("limit").Dot("End").Call()),
	)
	switch {
	case keep:
		m.Body(m.Assign(), Id("limit").Dot("Keep").Call(m.Failure()), m.Return())
	case watched:
		m.Body(m.Assign(), m.Watch(func() Code { return Id("limit").Dot("Stream").Call() }), m.Return())
	default:
		m.Body(m.Forward())
	}
}
