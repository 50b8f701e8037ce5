package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var timeoutKind = Kind{Name: "timeout", Summary: "gives each call's context a deadline", Build: buildTimeout, Follows: scaffold.FollowAll}

func buildTimeout(d *Decorator) {
	d.Option("Timeout", code.Duration(), "Timeout is how long a call may take. Zero sets no limit.")
	d.NonNegative("Timeout")
	const general = "Each of these, if not zero, replaces Timeout for one method. A negative one lifts the limit."
	comment := general
	for _, m := range d.Methods {
		option, watched := m.Stem()+"Timeout", m.Stream != nil && m.Stream.Alone
		switch {
		case !m.HasCtx():
			m.PassThrough("it has no context")
			continue
		case !m.CanDerive():
			m.PassThrough("its context is within " + m.Carrier.Name + ", which cannot take another")
			continue
		case m.Excused(reasonIf(m.Lives != "" && !watched, m.Lives+", which cancelling the context on return would break")):
			if m.LivesHidden { // a program may set it
				d.Option(option, code.Duration(), option+" has no effect unless the method is forced.")
				comment = general
			}
			continue
		}
		d.Option(option, code.Duration(), comment)
		comment = ""
		limited := Id("timeout").Op(">").Lit(0)
		if m.Context != nil {
			limited = code.All(limited, code.NotNil(m.Ctx()))
		}
		ifLimited := If(Id("timeout").Op(":=").Qual("cmp", "Or").Call(d.Opt(option), d.Opt("Timeout")), limited)
		if !watched && m.Context != nil {
			m.Body(ifLimited.Block(
				Var().Id("cancel").Qual("context", "CancelFunc"),
				List(m.Ctx(), Id("cancel")).Op("=").Qual("context", "WithTimeout").Call(m.Ctx(), Id("timeout")),
				Defer().Id("cancel").Call(),
			), m.Forward())
			continue
		}
		m.Body(
			Var().Id("limit").Add(d.Support("Limit")),
			ifLimited.Block(m.Derive(Id("limit").Dot("Start").Call(m.Ctx(), Id("timeout"))), Defer().Id("limit").Dot("End").Call()),
		)
		if watched {
			m.Body(m.Assign(), m.Watch(func() Code { return Id("limit").Dot("Stream").Call() }), m.Return())
		} else {
			m.Body(m.Forward())
		}
	}
}
