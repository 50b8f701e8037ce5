package templates

import . "github.com/dave/jennifer/jen"

var prometheusKind = Kind{Name: "prometheus", Summary: "exports the duration and outcome of calls, and the number in flight, to Prometheus", Build: buildPrometheus}

func buildPrometheus(d *Decorator) {
	d.Option("Registerer", Qual("github.com/prometheus/client_golang/prometheus", "Registerer"), "Registerer defaults to prometheus.DefaultRegisterer.")
	d.Option("Namespace", String(), `Namespace starts the metrics' names. The default is "decogen".`)
	d.Option("Name", String(), "Name is the name label, which tells this instance from others.")
	d.Option("Buckets", Index().Float64(), "Buckets are in seconds. The default spans 10µs to 10s.")
	d.Option("Expected", predicateType(), "Expected, if set, picks the errors that count as a success.")
	if len(d.Methods) > 0 {
		d.Setup(Id("metrics").Op(":=").Id("decogenPrometheus").Call(Id("o")).Dot("register").Call(Lit(d.name), Lit(d.Target.Declared)))
	}
	for _, m := range d.Methods {
		series := m.field("Series", Op("*").Id("decogenSeries"), Id("metrics").Dot("method").Call(Lit(m.Name)))
		m.observe(series.Dot("start").Call(), false)
	}
}
