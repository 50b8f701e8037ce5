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
	optionsOfLayer(d, "decoprom.Layer")
	if len(d.Methods) > 0 {
		d.Setup(code.Src("metrics := $($(o), $)", d.Support("decoprom.New"), d.Support("decoprom.Layer"), Lit(d.OptionsName())))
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
