package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var logKind = Kind{Name: "log", Summary: "logs each call, with its secrets masked", Build: buildLog, Follows: scaffold.FollowAll}

func buildLog(d *Decorator) {
	logger, level, ctx := Op("*").Qual("log/slog", "Logger"), Qual("log/slog", "Level"), Id("ctx").Add(code.Context())
	d.Option("Logger", logger, "Logger receives the records. The default is slog.Default().")
	d.Option("Name", String(), "Name, if set, tells this instance from others.")
	d.Option("Level", level, "Level is the level of a success. Errors and panics are logged at Error.")
	d.Option("Slow", code.Duration(), "Slow, if set, raises a call that takes longer to Warn.")
	d.Option("Expected", code.Predicate(), "Expected, if set, picks the errors that are logged at Level.")
	d.Option("OmitValues", Bool(), "OmitValues leaves out arguments and results.")
	d.Option("Source", Bool(), "Source gives records the caller's position, for a handler with AddSource.")
	d.Option("LevelOf", Func().Params(Id("method").String(), Err().Error()).Add(level), "LevelOf, if set, replaces Level and Expected. err is nil for a success.")
	d.Option("LoggerOf", Func().Params(ctx).Add(logger), "LoggerOf, if set, returns a request's own logger, or nil for Logger.")
	d.Option("Attrs", Func().Params(ctx).Add(code.Attrs()), "Attrs, if set, returns attributes to add to each record.")
	d.Option("Render", Func().Params(Id("value").Any()).Params(Qual("log/slog", "Value"), Bool()), "Render, if set, says how to log a value that is logged whole. Its result is masked too.")
	offerDetails(d, "each record")
	d.NonNegative("Slow")
	d.Field("log", d.Support("Log"), d.Support("NewDetailedLog").Call(d.Support(logConstructor(d)), d.Support("DetailedLogOptions").Call(Id("o")), d.StackBelow()))
	if slices.ContainsFunc(d.Methods, (*Method).CanReport) {
		d.OfferAbove(d.Ref("log").Dot("Link").Call())
	}

	for _, m := range d.Methods {
		args, listen := m.DeclareShown("args"), Code(Null())
		if m.CanReport() {
			listen = listenForDetails(m)
		}
		m.Body(
			Id("call").Op(":=").Add(d.Ref("log")).Dot("Start").Call(m.Ctx(), Lit(m.Label), args),
			Defer().Id("call").Dot("End").Call(args),
			listen,
			m.Assign(),
			If(Id("call").Dot("Returned").Call(m.Outcome())).Block(
				Id("call").Dot("Write").Call(append([]Code{args}, m.EachAttr(m.Results, d.Ref("log"))...)...),
			),
			m.Watch(func() Code { return Id("call").Dot("Stream").Call(Lit(m.Label+model.StreamSuffix), args) }),
			m.Finish(),
		)
		remarkIfNoDetails(m)
	}
}

// listenForDetails writes a statement that passes down the context by which the layers below
// report, if the option Details is set. Giving a request or a stream a context is not free,
// even if it is the same one, so that is done only when needed.
func listenForDetails(m *Method) Code {
	derive := m.Derive(Id("call").Dot("Context").Call(m.Ctx()))
	if m.Context != nil {
		return derive
	}
	return If(code.NotNil(m.Decorator().Ref("log").Dot("Link").Call())).Block(derive)
}

// logConstructor names the function that makes the Log. A program links the renderer only
// if something that it shows needs that.
func logConstructor(d *Decorator) string {
	switch {
	case showsAll(d):
		return "NewLog"
	case d.Target.Renders:
		return "NewNamedLog"
	}
	return "NewScalarLog"
}
