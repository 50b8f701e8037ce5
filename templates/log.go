package templates

import . "github.com/dave/jennifer/jen"

var logKind = Kind{Name: "log", Summary: "logs each call, with its arguments, results and duration, and masks secrets", Build: buildLog}

func buildLog(d *Decorator) {
	d.Option("Logger", Op("*").Qual("log/slog", "Logger"), "Logger receives the records. The default is slog.Default().")
	d.Option("Name", String(), "Name, if set, tells this instance from others.")
	d.Option("Level", Qual("log/slog", "Level"), "Level is the level of a success. Errors and panics are logged at Error.")
	d.Option("Slow", durationType(), "Slow, if set, raises a call that takes longer to Warn.")
	d.Option("Expected", predicateType(), "Expected, if set, picks the errors that are logged at Level.")
	d.Option("OmitValues", Bool(), "OmitValues leaves out arguments and results.")
	d.Option("Source", Bool(), "Source gives records the caller's position, for a handler with AddSource.")
	d.nonNegative("Slow")
	d.Field("log", Id("decogenLog"), Id("decogenLog").Call(Id("o")))

	for _, m := range d.Methods {
		args := Nil()
		if len(m.shown(m.Params)) > 0 {
			args = Id("args")
			m.Body(Id("args").Op(":=").Add(m.lazyAttrs(m.Params)))
		}
		m.Body(
			Var().Id("call").Id("decogenLogCall"),
			Id("call").Dot("start").Call(m.Ctx(), Op("&").Add(d.Ref("log")), Lit(m.Label), args),
			Defer().Id("call").Dot("end").Call(args),
			m.Assign(),
			If(Id("call").Dot("returned").Call(m.Failure())).Block(
				Id("call").Dot("write").Call(args, m.lazyAttrs(m.Results)),
			),
			m.finish(),
		)
	}
}
