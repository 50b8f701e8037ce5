package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var recoverKind = Kind{Name: "recover", Summary: "turns a panic into the method's error", Build: buildRecover, Controls: true, Follows: scaffold.FollowAll}

func buildRecover(d *Decorator) {
	name, catch := d.PublicName("", "PanicError"), d.PrivateName("Catch")
	d.Details("The error is a *" + name + ".")
	used := false
	for _, m := range d.Methods {
		if !m.ReturnsError {
			m.PassThrough("it has no error result to return a panic in")
			continue
		}
		m.Body(Defer().Id(catch).Call(Lit(m.Label), Op("&").Add(m.Failure())), m.Forward())
		used = true
	}

	self := Func().Params(Id("e").Op("*").Id(name))
	d.Declare(code.Doc(name+" is a panic that "+d.OptionsName()+" stopped."), Type().Id(name).Struct(
		Id("Method").String(),
		Id("Value").Any().Comment("what was passed to panic"),
		Id("Stack").Index().Byte().Comment("of the panicking goroutine"),
	))
	d.Declare(self.Clone().Id("Error").Params().String().Block(
		Return(Qual("fmt", "Sprintf").Call(Lit("%s panicked: %v"), Id("e").Dot("Method"), Id("e").Dot("Value"))),
	))
	d.Declare(code.Doc("Unwrap returns the panic's value, if that is an error."), self.Clone().Id("Unwrap").Params().Error().Block(
		List(Err(), Id("_")).Op(":=").Id("e").Dot("Value").Assert(Error()),
		Return(Err()),
	))
	if used {
		d.Declare(Func().Id(catch).Params(Id("method").String(), Err().Op("*").Error()).Block(
			If(Id("value").Op(":=").Recover(), code.NotNil(Id("value"))).Block(
				If(d.Support("IsAbort").Call(Id("value"))).Block(Panic(Id("value")).Comment("or the client would take a cut response for a whole one")),
				Op("*").Err().Op("=").Op("&").Id(name).Values(
					code.Keyed("Method", Id("method")), code.Keyed("Value", Id("value")), code.Keyed("Stack", Qual("runtime/debug", "Stack").Call())),
			),
		))
	}
}
