package templates

import . "github.com/dave/jennifer/jen"

var otelKind = Kind{Name: "otel", Suffix: "OTel", Summary: "gives each call an OpenTelemetry span, and records its duration", Build: buildOTel}

func buildOTel(d *Decorator) {
	d.Option("TracerProvider", Qual("go.opentelemetry.io/otel/trace", "TracerProvider"), "TracerProvider defaults to the global one.")
	d.Option("MeterProvider", Qual("go.opentelemetry.io/otel/metric", "MeterProvider"), "MeterProvider defaults to the global one.")
	d.Option("Name", String(), "Name, if set, tells this instance from others.")
	d.Option("Expected", predicateType(), "Expected, if set, picks the errors that count as a success.")
	if len(d.Methods) > 0 {
		d.Setup(Id("telemetry").Op(":=").Id("decogenOTel").Call(Id("o")).Dot("open").Call(Lit(d.Target.Package)))
	}
	for _, m := range d.Methods {
		spans := m.field("Spans", Op("*").Id("decogenSpans"), Id("telemetry").Dot("method").Call(Lit(m.Label)))
		m.observe(spans.Dot("start").Call(m.Ctx()), true)
	}
}
