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

var otelKind = Kind{Name: "otel", Suffix: "OTel", Summary: "gives each call an OpenTelemetry span, and records its duration", Build: buildOTel, Follows: scaffold.FollowAll}

const (
	otelTrace     = "go.opentelemetry.io/otel/trace"
	otelAttribute = "go.opentelemetry.io/otel/attribute"
)

func buildOTel(d *Decorator) {
	args := Id("args").Index().Any()
	d.Details("The args of an option are the real arguments, without contexts. Nothing in them is masked.")
	d.Option("TracerProvider", Qual(otelTrace, "TracerProvider"), "TracerProvider defaults to the global one.")
	d.Option("MeterProvider", Qual("go.opentelemetry.io/otel/metric", "MeterProvider"), "MeterProvider defaults to the global one.")
	d.Option("Name", String(), "Name, if set, tells this instance from others.")
	d.Option("Expected", code.Predicate(), "Expected, if set, picks the errors that count as a success.")
	d.Option("Span", code.Hook(args).Params(Id("name").String(), Id("opts").Index().Qual(otelTrace, "SpanStartOption")),
		"Span, if set, names each span, and adds to its options. An empty name means method.")
	d.Option("RequireParent", Bool(), "RequireParent starts no new traces: a call outside one has no span.")
	d.Option("Metric", String(), `Metric is the histogram's name. The default is "decogen.call.duration".`)
	d.Option("MetricAttributes", code.Hook(args, Err().Error()).Index().Qual(otelAttribute, "KeyValue"),
		"MetricAttributes, if set, adds to the attributes of each value in the histogram. A panic reaches it as an error.")
	d.Option("Tracer", Qual(otelTrace, "Tracer"), "Tracer, if set, replaces TracerProvider, and gives the spans its scope.")
	d.Option("OneSpan", Bool(), "OneSpan makes a method's span last to the end of its stream, which then has none.")
	d.Option("Bare", Bool(), "Bare leaves out decogen's own attributes, and the histogram unless Metric is set.")
	offerDetails(d, "each span")
	if len(d.Methods) > 0 {
		d.Setup(Id("telemetry").Op(":=").Add(d.Support("decootel.OpenOwn")).Call(
			d.Support("decootel.Options").Add(code.FromOptions("TracerProvider", "MeterProvider", "Name", "Expected", "Span", "RequireParent", "Metric", "MetricAttributes")),
			d.Support("decootel.Own").Add(code.FromOptions("Tracer", "OneSpan", "Bare"))))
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
