package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var logKind = Kind{Name: "log", Summary: "logs each call, with its secrets masked", Build: buildLog, Follows: scaffold.FollowAll}

func buildLog(d *Decorator) {
	optionsOfLayer(d, "deco.Log")
	setup := []Code{code.Keyed("Type", Lit(d.OptionsName())), code.Keyed("Below", d.StackBelow())}
	if showsAll(d) {
		setup = append(setup, code.Keyed("Renderer", d.Support("RenderAll")))
	} else if d.Target.Renders {
		setup = append(setup, code.Keyed("Renderer", d.Support("RenderNamed")))
	}
	d.Setup(code.Src("setup := $$", d.Support("LogSetup"), code.Literal(setup...)))
	d.Field("log", d.Support("Log"), code.Src("$($(o), setup)", d.Support("OpenLog"), d.Support("deco.Log")))
	d.OfferAbove(Op("&").Add(d.Ref("log")))
	for _, m := range d.Methods {
		logCall(m)
		remarkIfNoDetails(m)
	}
}

// logCall writes the body of m.
func logCall(m *Method) {
	args, begin := m.DeclareShown("args"), m.Decorator().Ref("log").Dot("Begin")
	if !m.CanDerive() {
		begin = m.Decorator().Ref("log").Dot("BeginLeaf")
	}
	m.Body(
		code.Src(`
			call := $($, $, $)
			defer call.End($)`,
			begin, m.Ctx(), m.Descriptor(), args, args),
		assignWithinCall(m),
		writeRecord(m, args),
		m.Watch(func() Code { return code.Src("call.Stream($, $)", streamLabel(m), args) }),
		m.Finish(),
	)
}

// writeRecord writes what logs a call that has returned. Its results are read only if it is logged.
func writeRecord(m *Method, args Code) Code {
	results := m.EachAttr(m.Results, m.Decorator().Ref("log"))
	if len(results) == 0 {
		return code.Src("call.Finish($, $)", m.Outcome(), args)
	}
	return code.Src(`
		if call.Returned($) {
			$
		}`,
		m.Outcome(), code.CallWithList(Id("call.Write"), args, results))
}

// assignWithinCall writes the call of the wrapped method, with the context that the log passes down.
func assignWithinCall(m *Method) Code {
	ctx := code.Src("call.Context($)", m.Ctx())
	switch {
	case !m.CanDerive():
		return m.Assign()
	case m.Context == nil:
		// Giving a request or a stream a context is not free, even if it is the same one.
		return code.Src(`
			if call.HasContext() {
				$
			}
			$`,
			m.Derive(ctx), m.Assign())
	}
	args := m.Args()
	args[slices.Index(m.Params, m.Context)] = ctx
	return m.AssignFrom(m.Of(m.Decorator().Ref("next")).Call(args...))
}
