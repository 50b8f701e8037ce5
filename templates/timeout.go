package templates

import . "github.com/dave/jennifer/jen"

var timeoutKind = Kind{Name: "timeout", Summary: "gives each call's context a deadline", Build: buildTimeout}

func buildTimeout(d *Decorator) {
	d.Option("Timeout", durationType(), "Timeout is how long a call may take. Zero sets no limit.")
	d.nonNegative("Timeout")
	comment := "Each of these, if not zero, replaces Timeout for one method. A negative one lifts the limit."
	for _, m := range d.Methods {
		if m.Context == nil {
			m.PassThrough("it has no context")
			continue
		}
		if why := m.living(); why != "" {
			m.PassThrough(why + ", which cancelling the context on return would break")
			continue
		}
		d.Option(m.stem+"Timeout", durationType(), comment)
		comment = ""
		m.Body(
			If(Id("timeout").Op(":=").Qual("cmp", "Or").Call(d.Opt(m.stem+"Timeout"), d.Opt("Timeout")),
				Id("timeout").Op(">").Lit(0).Op("&&").Add(m.Ctx()).Op("!=").Nil()).Block(
				Var().Id("cancel").Qual("context", "CancelFunc"),
				List(m.Ctx(), Id("cancel")).Op("=").Qual("context", "WithTimeout").Call(m.Ctx(), Id("timeout")),
				Defer().Id("cancel").Call(),
			),
			m.Forward(),
		)
	}
}
