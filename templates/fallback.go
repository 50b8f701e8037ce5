package templates

import . "github.com/dave/jennifer/jen"

var fallbackKind = Kind{Name: "fallback", Summary: "tries another implementation when a call fails", Build: buildFallback}

func buildFallback(d *Decorator) {
	d.details = []string{"If both fail, the error wraps both."}
	d.Option("Fallback", d.s.iface(), "Fallback is the other implementation. It is required.")
	d.Option("When", predicateType(), "When, if set, picks the errors to fall back on.")
	d.require("Fallback")
	d.Setup(d.requireLike(Id("o").Dot("Fallback"), "Fallback"))

	for _, m := range d.Methods {
		if !m.repeatable() {
			continue
		}
		failure, declaration := m.failureVar()
		m.Body(
			m.Assign(),
			declaration,
			If(m.final(failure).Op("||").Add(d.Opt("When")).Op("!=").Nil().Op("&&").Op("!").Add(d.Opt("When")).Call(failure)).Block(m.Return()),
		)
		second := m.callOn(d.Opt("Fallback"))
		if !m.ReturnsError { // its type cannot hold both errors
			m.Body(Return(second))
			continue
		}
		m.Body(
			Id("first").Op(":=").Add(failure),
			If(m.assign(second), m.Failure().Op("!=").Nil()).Block(
				m.Failure().Op("=").Qual("fmt", "Errorf").Call(Lit("%w; fallback: %w"), Id("first"), failure),
			),
			m.Return(),
		)
	}
}
