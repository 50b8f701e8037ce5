package templates

import (
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var prometheusKind = Kind{Name: "prometheus", Summary: "exports the duration and outcome of calls, and the number in flight, to Prometheus",
	Build: buildPrometheus, Follows: scaffold.FollowAll}

func buildPrometheus(d *Decorator) {
	const prometheus = "github.com/prometheus/client_golang/prometheus"
	d.Option("Registerer", Qual(prometheus, "Registerer"), "Registerer defaults to prometheus.DefaultRegisterer.")
	d.Option("Namespace", String(), `Namespace starts the metrics' names. The default is "decogen".`)
	d.Option("Name", String(), "Name is the name label, which tells this instance from others.")
	d.Option("Buckets", Index().Float64(), "Buckets are in seconds. The default spans 10µs to 10s.")
	d.Option("Expected", code.Predicate(), "Expected, if set, picks the errors that count as a success.")
	d.Option("Observer", code.Hook(Id("args").Index().Any(), Err().Error()).Qual(prometheus, "Observer"),
		"Observer, if set, picks a metric of your own for each call's seconds, or nil for none. Nothing is then registered. "+
			"args are the real arguments, without contexts. A panic reaches it as an error.")
	d.Option("Exemplar", Func().Params(Id("ctx").Add(code.Context())).Qual(prometheus, "Labels"), "Exemplar, if set, returns the labels of a call's exemplar, such as its trace's ID.")
	d.Option("Lazy", Bool(), "Lazy makes a series appear when it is first used, and not in Wrap.")
	if len(d.Methods) > 0 {
		d.Setup(Id("metrics").Op(":=").Add(d.Support("decoprom.Open")).Call(d.Support("decoprom.Options").Call(Id("o")), Lit(d.OptionsName())))
	}
	for _, m := range d.Methods {
		method := m.FullName.Method
		iface := strings.TrimSuffix(m.Label, "."+method)
		series := func(suffix, method string) *Statement {
			return m.Field(suffix, Op("*").Add(d.Support("decoprom.Series")), Id("metrics").Dot("Method").Call(Lit(iface), Lit(method)))
		}
		args := realArgs(m)
		m.Body(Id("call").Op(":=").Add(series("Series", method)).Dot("Start").Call())
		observe(m, nil, []Code{m.Ctx(), args}, func() Code {
			return series("StreamSeries", method+model.StreamSuffix).Dot("Stream").Call(m.Ctx(), args)
		})
	}
}
