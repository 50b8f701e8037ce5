package templates

import . "github.com/dave/jennifer/jen"

var retryKind = Kind{Name: "retry", Summary: "repeats a call that fails, with exponential back-off", Build: buildRetry}

func buildRetry(d *Decorator) {
	d.details = []string{"A call that failed may still have had its effect. Mark a method that is not idempotent with //decogen:skip retry."}
	d.Option("Attempts", Int(), "Attempts is the most calls to make, the first included. The default is 3.")
	d.Option("BackOff", Func().Params().Qual("github.com/cenkalti/backoff/v5", "BackOff"),
		"BackOff returns the waits for one call. The default is backoff.NewExponentialBackOff.")
	d.Option("Retryable", predicateType(), "Retryable picks the errors to retry. By default that is all but backoff.Permanent.")
	d.Option("OnRetry", Func().Params(Id("ctx").Add(contextType()), Id("method").String(), Id("attempt").Int(), Err().Error(), Id("wait").Add(durationType())),
		"OnRetry, if set, hears of each failed attempt before the wait that follows it.")
	d.nonNegative("Attempts")
	d.Field("policy", Id("decogenRetry"), Id("decogenRetry").Call(Id("o")))

	for _, m := range d.Methods {
		if !m.repeatable() {
			continue
		}
		failure, declaration := m.failureVar()
		m.Body(
			Var().Id("tries").Id("decogenTries"),
			For().Block(
				m.Assign(),
				declaration,
				If(m.final(failure).Op("||").Op("!").Add(d.Ref("policy")).Dot("again").Call(m.Ctx(), Lit(m.Label), Op("&").Id("tries"), Op("&").Add(failure))).
					Block(m.Return()),
			),
		)
	}
}
