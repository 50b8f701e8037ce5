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
	for _, m := range d.Methods {
		if m.Excused(treat(m).admit) {
			continue
		}
		ctx, refusal := m.RealCtx(), m.Err()
		if m.HasCtx() && m.ReturnsError {
			refusal = d.Support("Refused").Call(m.Ctx(), refusal)
		} else if m.HasCtx() {
			ctx = Qual("context", "WithoutCancel").Call(ctx)
		}
		m.Body(m.RefuseIf(d.Opt("Limiter").Dot("Wait").Call(ctx), refusal), m.Forward())
	}
}
