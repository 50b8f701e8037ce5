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
	setup := append(typeField(d), code.Keyed("Below", d.StackBelow()))
	if showsAll(d) {
		setup = append(setup, code.Keyed("Renderer", d.Support("RenderAll")))
	} else if d.Target.Renders {
		setup = append(setup, code.Keyed("Renderer", d.Support("RenderNamed")))
	}
	if d.Target.Edition.ExpectsCancellation {
		setup = append(setup, code.Keyed("ExpectsCancellation", True()))
	}
	open(d, "log", d.Support("Log"), "OpenLog", "deco.Log", "LogSetup", setup)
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
	results := m.ShowResults(m.Decorator().Ref("log"), code.Src("call.ShowsResults()"))
	m.Body(
		code.Src(`
			call := $($, $, $)
			defer call.End($)`,
			begin, m.Ctx(), m.Descriptor(), args, args),
		results.Before,
		assignWithinCall(m),
		writeRecord(m, args, results),
		m.Watch(func() Code { return code.Src("call.Stream($, $)", streamLabel(m), args) }),
		m.Finish(),
	)
}

// writeRecord writes what logs a call that has returned. Its results are read only if it is logged.
func writeRecord(m *Method, args Code, results scaffold.ShownResults) Code {
	if len(results.Attrs) == 0 {
		return code.Src("call.Finish($, $)", m.Outcome(), args)
	}
	write := code.CallWithList(Id("call.Write"), args, results.Attrs)
	if results.HasGaps {
		write = callWithLongAttrs(Id("call.WritePresent"), []Code{args}, results.Attrs)
	}
	return code.Src(`
		if call.Returned($) {
			$
		}`,
		m.Outcome(), write)
}

// callWithLongAttrs writes a call of function with first and then attrs, one a line if they are several.
func callWithLongAttrs(function Code, first, attrs []Code) *Statement {
	if len(attrs) == 1 {
		return Add(function).Call(slices.Concat(first, attrs)...)
	}
	return Add(function).Custom(Options{Open: "(", Close: ")", Separator: ",", Multi: true}, slices.Concat(first, attrs)...)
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
