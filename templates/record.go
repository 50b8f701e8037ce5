package templates

import (
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
)

var recordKind = Kind{Name: "record", Summary: "writes each call to a tape that can be replayed", Build: buildRecord}

func buildRecord(d *Decorator) {
	d.Details("A tape holds every value whole, secrets included.")
	d.Option("Out", Qual("io", "Writer"), "Out receives one line of JSON for each call. It is required.")
	d.Option("OnError", Func().Params(Error()), "OnError hears of a failed write, which never fails the call. The default logs it.")
	d.Require("Out")
	d.Field("tape", Op("*").Add(d.Support("Tape")), d.Support("NewTape").Call(Id("o").Dot("Out"), Id("o").Dot("OnError")))

	address := func(v *model.Var) Code { return Op("&").Add(code.Of(v.Ident)) }
	var secret []string
	for _, m := range d.Methods {
		results := m.Results
		if m.StandsFor != nil { // it is replayed as that method
			results = m.StandsFor.Results
		}
		recorded := code.Each(code.WithoutContexts(m.Params), address)
		m.Body(
			Id("call").Op(":=").Add(d.Ref("tape")).Dot("Start").Call(append([]Code{m.Ctx(), Lit(m.FullName.Short())}, recorded...)...),
			Defer().Id("call").Dot("End").Call(),
			m.Assign(),
			Id("call").Dot("Returned").Call(code.Each(results, address)...),
			m.Finish(),
		)
		if slices.ContainsFunc(slices.Concat(m.Params, m.Values()), func(v *model.Var) bool { return v.HoldsSecret }) {
			secret = append(secret, m.Name)
			m.Remark("with its secrets unmasked")
		}
	}
	if len(secret) > 0 {
		if len(secret) > 5 {
			secret = append(secret[:5], "others")
		}
		d.Notef(d.Target.Pos, "a tape of %s holds the secrets of %s unmasked; guard it, or leave a method out with --skip record:%s",
			d.Target.Declared, strings.Join(secret, ", "), secret[0])
	}
	declareReplay(d)
}

func declareReplay(d *Decorator) {
	var entries, optional []Code
	for _, m := range d.Methods {
		switch {
		case m.StandsFor != nil:
		case len(m.Optional) == 0:
			entries = append(entries, Lit(m.Name).Op(":").Add(m.Of(Id("target"))))
		default:
			optional = append(optional, If(List(Id("v"), Id("ok")).Op(":=").Add(m.As(Id("target"))), Id("ok")).Block(
				Id("methods").Index(Lit(m.Name)).Op("=").Id("v").Dot(m.Name),
			))
		}
	}
	name := d.PublicName("Replay", "")
	d.Declare(code.Doc(name+" makes the calls on tape again, on target, in the order in which they started. It returns the first difference from what was recorded."),
		Func().Add(d.Generic(name)).Params(Id("ctx").Add(code.Context()), Id("tape").Qual("io", "Reader"), Id("target").Add(d.Type())).Error().Block(slices.Concat(
			[]Code{Id("methods").Op(":=").Map(String()).Any().Add(code.Column(entries...))},
			optional,
			[]Code{Return(d.Support("Replay").Call(Id("ctx"), Id("tape"), Lit(d.Target.Declared), Id("methods")))},
		)...))
}
