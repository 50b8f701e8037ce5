package templates

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var otelKind = Kind{
	Name:    "otel",
	Suffix:  "OTel",
	Summary: "gives each call an OpenTelemetry span, and records its duration",
	Build:   buildOTel,
	Follows: scaffold.FollowAll,
}

const otelAttribute = "go.opentelemetry.io/otel/attribute"

func buildOTel(d *Decorator) {
	optionsOfLayer(d, "decootel.Layer")
	if len(d.Methods) > 0 {
		d.Setup(code.Src("telemetry := $($(o))", d.Support("decootel.New"), d.Support("decootel.Layer")))
	}
	if slices.ContainsFunc(d.Methods, (*Method).CanReport) {
		d.Field("link", Op("*").Add(d.Support("Link")), Id("telemetry").Dot("Listen").Call(Id("o").Dot("Details"), d.StackBelow()))
		d.OfferAbove(d.Ref("link"))
	}
	for _, m := range d.Methods {
		spans := func(field, suffix string) *Statement {
			value := Id("telemetry").Dot("Method").Call(Lit(m.FullName.Package), Lit(m.FullName.Short()+suffix))
			if m.Label != m.FullName.Short() {
				value.Dot("Labeled").Call(Lit(m.Label + suffix))
			}
			return m.Field(field, Op("*").Add(d.Support("decootel.Spans")), value)
		}
		args := realArgs(m)
		// Any method can panic with a text that quotes an argument, so each says what its secrets are.
		secrets := m.Secrets()
		shown := share(m, "shown", secrets != nil, secrets)
		atEnd := shown
		if secrets == nil {
			atEnd = d.Support("NoSecrets")
		}
		attrs := spanAttrs(m)
		m.Body(m.DeriveWith("call", spans("Spans", "").Dot("Start").Call(append([]Code{m.Ctx(), args}, attrs...)...)))
		observe(m, nil, []Code{atEnd}, func() Code {
			return Id("call").Dot("Stream").Call(append([]Code{spans("StreamSpans", model.StreamSuffix), shown}, attrs...)...)
		})
		remarkIfNoDetails(m)
	}
}

// spanAttrs gathers what --attr names, and writes it as arguments.
func spanAttrs(m *Method) []Code {
	if len(m.SpanAttrs) == 0 {
		return nil
	}
	m.Body(Id("attrs").Op(":=").Make(Index().Qual(otelAttribute, "KeyValue"), Lit(0), Lit(len(m.SpanAttrs))))
	for _, attr := range m.SpanAttrs {
		add := Id("attrs").Op("=").Append(Id("attrs"), spanAttr(m.Decorator(), attr))
		if len(attr.Needs) > 0 {
			add = If(code.NoneNil(attr.Needs)).Block(add)
		}
		m.Body(add)
	}
	return []Code{Id("attrs").Op("...")}
}

func spanAttr(d *Decorator, attr model.SpanAttr) Code {
	t, value := attr.Value.Go, code.Of(attr.Value.Ident)
	as := func(kind types.BasicKind) Code { return code.As(attr.Value, kind) }
	typed := func(name string, value Code) Code { return Qual(otelAttribute, name).Call(Lit(attr.Name), value) }
	switch text := shape.Method(t, "String"); {
	case text != nil && text.Params().Len() == 0 && text.Results().Len() == 1 && shape.IsBasic(text.Results().At(0).Type(), types.IsString):
		return typed("String", d.Support("Text").Call(value.Dot("String").Call()))
	case shape.IsBasic(t, types.IsString):
		return typed("String", d.Support("Text").Call(as(types.String)))
	case shape.IsBasic(t, types.IsBoolean):
		return typed("Bool", as(types.Bool))
	case shape.IsBasic(t, types.IsInteger):
		return typed("Int64", as(types.Int64))
	case shape.IsBasic(t, types.IsFloat):
		return typed("Float64", as(types.Float64))
	case shape.IsBasic(shape.Elem(t), types.IsString):
		return typed("StringSlice", d.Support("Texts").Call(value))
	}
	return typed(names.Upper(types.Unalias(shape.Elem(t)).String())+"Slice", value)
}
