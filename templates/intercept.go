package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var interceptKind = Kind{Name: "intercept", Summary: "runs one function around every call, with its real arguments and results",
	Build: buildIntercept, Controls: true, Follows: scaffold.FollowAll, Guards: true}

func buildIntercept(d *Decorator) {
	results := Params(Index().Any(), Error())
	d.Option("Func", code.Hook(Id("args").Index().Any(), Id("next").Func().Params(code.Context()).Add(results)).Error(),
		"Func makes the call with next, any number of times, or refuses it. args have no contexts, and nothing in them is masked. "+
			"next returns the results without the error. Those of its last call count, and the error that Func returns is the method's; "+
			"a method that cannot return it panics with it.")
	copyFromLayer(d, "deco.Intercept", "Func")
	d.Setup(If(code.IsNil(Id("o").Dot("Func"))).Block(Return(Id("next"))))
	for _, m := range d.Methods {
		own := results
		if m.ReturnsError { // an error of its own keeps the method's off the heap
			own = Params(Id("_").Index().Any(), m.Failure().Error())
		}
		declaration, failure, hookError := showFailureToHook(m)
		declareMade, noteMade, abandon := abandonUnlessMade(m)
		m.Body(declaration, declareMade)
		call := hookError(d.Opt("Func").Call(m.Ctx(), Lit(m.Label), code.Boxed(code.WithoutContexts(m.Params)),
			m.Inner(own, noteMade, m.Assign(), Return(code.Boxed(m.Values()), failure))))
		if m.ReturnsError {
			m.Body(m.Failure().Op("=").Add(call), abandon, m.Return())
			continue
		}
		refused := code.NotNil(Id("refusal"))
		if m.Error != nil { // else it is the call's own failure
			refused = code.All(refused, code.IsNil(m.Failure()))
		}
		m.Body(Id("refusal").Op(":=").Add(call), If(refused).Block(Panic(Id("refusal"))), m.Finish())
	}
}
