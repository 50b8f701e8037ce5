package templates

import . "github.com/dave/jennifer/jen"

var rateLimitKind = Kind{Name: "ratelimit", Suffix: "RateLimit", Summary: "makes each call wait for a limiter", Build: buildRateLimit}

func buildRateLimit(d *Decorator) {
	d.details = []string{"A method that cannot return an error waits however its context ends."}
	d.Option("Limiter", Interface(Id("Wait").Params(contextType()).Error()), "Limiter is required. A *rate.Limiter from golang.org/x/time is one.")
	d.require("Limiter")
	for _, m := range d.Methods {
		ctx := m.realCtx()
		if !m.ReturnsError && m.Context != nil {
			ctx = Qual("context", "WithoutCancel").Call(ctx)
		}
		m.Body(m.refuseIf(d.Opt("Limiter").Dot("Wait").Call(ctx), m.err()), m.Forward())
	}
}
