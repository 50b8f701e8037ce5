package templates

import (
	"cmp"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var rateLimitKind = Kind{Name: "ratelimit", Suffix: "RateLimit", Summary: "makes each call wait for a limiter", Build: buildRateLimit, Follows: scaffold.FollowAll, Guards: true}

// unstoppable says why nothing may hold up or refuse a call of m, or returns "".
func unstoppable(m *Method) string {
	return cmp.Or(reasonIf(m.Ends, "it ends something, which must always be possible"), reasonIf(m.Reports, reports),
		reasonIf(m.Interrupts, "it is meant to be called while another call waits"))
}

func buildRateLimit(d *Decorator) {
	d.Details("A method that cannot return an error waits however its context ends.")
	d.Option("Limiter", Interface(Id("Wait").Params(code.Context()).Error()), "Limiter is required. A *rate.Limiter from golang.org/x/time is one.")
	d.Require("Limiter")
	for _, m := range d.Methods {
		if m.Excused(unstoppable(m)) {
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
