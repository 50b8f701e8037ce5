package templates

import . "github.com/dave/jennifer/jen"

var breakerKind = Kind{Name: "breaker", Summary: "refuses calls while a circuit breaker is open", Build: buildBreaker}

func buildBreaker(d *Decorator) {
	d.Option("Breaker", Interface(Id("Allow").Params().Params(Id("done").Func().Params(Error()), Err().Error())),
		"Breaker is required. A TwoStepCircuitBreaker from sony/gobreaker/v2 is one.")
	d.require("Breaker")
	aborted := ""
	for _, m := range d.Methods {
		if !m.ReturnsError {
			m.PassThrough("it has no error result to refuse a call with")
			continue
		}
		if aborted == "" {
			aborted = d.s.privateName("Aborted")
			d.Declare(doc(aborted+" is the failure that the breaker hears of when a call does not return."),
				Var().Id(aborted).Op("=").Qual("errors", "New").Call(Lit("the call panicked")))
		}
		m.Body(
			List(Id("done"), m.Failure()).Op(":=").Add(d.Opt("Breaker")).Dot("Allow").Call(),
			If(m.Failure().Op("!=").Nil()).Block(m.Refuse(m.Failure())),
			Id("outcome").Op(":=").Id(aborted),
			Defer().Func().Params().Values(Id("done").Call(Id("outcome"))).Call(),
			m.Assign(),
			Id("outcome").Op("=").Add(m.Failure()),
			m.Return(),
		)
	}
}
