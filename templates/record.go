package templates

import (
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/shape"
)

var recordKind = Kind{Name: "record", Summary: "writes each call to a tape that can be replayed", Build: buildRecord}

func buildRecord(d *Decorator) {
	d.details = []string{"A tape holds every value whole, secrets included."}
	d.Option("Out", Qual("io", "Writer"), "Out receives one line of JSON for each call. It is required.")
	d.Option("OnError", Func().Params(Error()), "OnError hears of a failed write, which never fails the call. The default logs it.")
	d.require("Out")
	d.Field("tape", Op("*").Id("decogenTape"), Op("&").Id("decogenTape").Values(Id("out").Op(":").Id("o").Dot("Out"), Id("onError").Op(":").Id("o").Dot("OnError")))

	address := func(v *model.Var) Code { return Op("&").Add(id(v.Ident)) }
	isSecret := func(v *model.Var) bool { return v.Secret || shape.HoldsSecret(v.Go) }
	var secret []string
	for _, m := range d.Methods {
		m.Body(
			Id("call").Op(":=").Add(d.Ref("tape")).Dot("start").Call(append([]Code{m.Ctx(), Lit(m.Label)}, each(withoutContexts(m.Params), address)...)...),
			Defer().Id("call").Dot("end").Call(),
			m.Assign(),
			Id("call").Dot("returned").Call(each(m.Results, address)...),
			m.finish(),
		)
		if slices.ContainsFunc(slices.Concat(m.Params, m.values()), isSecret) {
			secret = append(secret, m.Name)
		}
	}
	if len(secret) > 0 {
		if len(secret) > 5 {
			secret = append(secret[:5], "others")
		}
		d.note(d.Target.Pos, "a tape of %s holds the secrets of %s unmasked; guard it, or leave a method out with --skip record:%s",
			d.Target.Declared, strings.Join(secret, ", "), secret[0])
	}
	declareReplay(d)
}

func declareReplay(d *Decorator) {
	var entries, optional []Code
	for _, m := range d.Methods {
		if len(m.Optional) == 0 {
			entries = append(entries, Lit(m.Name).Op(":").Add(d.s.methodOf(Id("target"), m.Method)))
			continue
		}
		optional = append(optional, If(List(Id("v"), Id("ok")).Op(":=").Add(d.s.as(Id("target"), m.Method)), Id("ok")).Block(
			Id("methods").Index(Lit(m.Name)).Op("=").Id("v").Dot(m.Name),
		))
	}
	name := d.s.publicName("Replay", "")
	d.Declare(doc(name+" makes the calls on tape again, on target, in the order in which they started. It returns the first difference from what was recorded."),
		Func().Add(d.s.generic(name)).Params(Id("ctx").Add(contextType()), Id("tape").Qual("io", "Reader"), Id("target").Add(d.s.iface())).Error().Block(slices.Concat(
			[]Code{Id("methods").Op(":=").Map(String()).Any().Add(column(entries...))},
			optional,
			[]Code{Return(Id("decogenReplay").Call(Id("ctx"), Id("tape"), Lit(d.Target.Declared), Id("methods")))},
		)...))
}
