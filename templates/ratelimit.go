package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var rateLimitKind = Kind{Name: "ratelimit", Suffix: "RateLimit", Summary: "makes each call wait for a limiter", Build: buildRateLimit, Controls: true, Follows: scaffold.FollowAll, Guards: true}

func buildRateLimit(d *Decorator) {
	d.Details("A method that cannot return an error waits however its context ends.")
	d.Option("Limiter", Interface(Id("Wait").Params(code.Context()).Error()), "Limiter is required. A *rate.Limiter from golang.org/x/time is one.")
	d.Require("Limiter")
	copyFromLayer(d, "deco.RateLimit", "Limiter")
	d.AddLink()
	for _, m := range d.Methods {
		if m.PassThroughUnlessForced(treat(m).admit) {
			continue
		}
		ctx := m.RealCtx()
		if m.HasCtx() && !m.ReturnsError {
			ctx = Qual("context", "WithoutCancel").Call(ctx)
		}
		wait := d.Opt("Limiter").Dot("Wait").Call(ctx)
		if m.CanReport() {
			wait = d.Support("WaitFor").Call(ctx, d.Opt("Limiter"), Op("&").Add(declareReport(m)))
		}
		m.Body(m.RefuseIf(wait, m.Err()), m.Forward())
	}
}
