package templates

import . "github.com/dave/jennifer/jen"

var poolKind = Kind{Name: "pool", Summary: "spreads calls over several implementations, in turn", Build: buildPool}

func buildPool(d *Decorator) {
	d.Option("Others", Index().Add(d.s.iface()), "Others share the calls with the wrapped value.")
	d.Option("Exclusive", Bool(), "Exclusive gives each one call at a time. A call waits for a free one, until its context ends if it can return an error.")
	d.Setup(For(List(Id("_"), Id("other")).Op(":=").Range().Id("o").Dot("Others")).Block(
		d.reject(Id("other").Op("==").Nil(), "Others holds nil"),
		d.requireLike(Id("other"), "Others has an entry that"),
	))
	d.Field("pool", Op("*").Id("decogenPool").Types(d.s.iface()),
		Id("decogenNewPool").Call(Id("next"), Id("o").Dot("Others"), Id("o").Dot("Exclusive")))

	for _, m := range d.Methods {
		if m.ReturnsError && m.Context != nil {
			m.Body(
				List(Id("member"), m.err()).Op(":=").Add(d.Ref("pool")).Dot("take").Call(m.Ctx()),
				If(m.err().Op("!=").Nil()).Block(m.Refuse(m.err())),
			)
		} else {
			m.Body(Id("member").Op(":=").Add(d.Ref("pool")).Dot("wait").Call())
		}
		m.Body(Defer().Add(d.Ref("pool")).Dot("give").Call(Id("member")), m.forward(m.callOn(Id("member"))))
	}
}
