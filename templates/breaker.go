package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var breakerKind = Kind{Name: "breaker", Summary: "refuses calls while a circuit breaker is open", Build: buildBreaker, Controls: true, Follows: scaffold.FollowAll, Guards: true}

func buildBreaker(d *Decorator) {
	d.Options(code.CommentLines(append(code.Wrap("Breaker is required. A TwoStepCircuitBreaker from sony/gobreaker/v2 is one. "+
		"A call whose context has already ended is not counted. To leave out callers who give up during a call too, use v2.4.0 or later, and set"),
		"", "\tIsExcluded: func(err error) bool { return errors.Is(err, context.Canceled) }")).
		Id("Breaker").Interface(Id("Allow").Params().Params(Id("done").Func().Params(Error()), Err().Error())))
	d.Require("Breaker")
	args := []Code{Id("o").Dot("Breaker")}
	if d.Target.Form == model.Interface || d.Target.Form == model.Concrete {
		args = append(args, d.Instance(d.PublicName("", "Layers")).Call(Id("next")).Op("..."))
	}
	d.Field("breaker", Op("*").Add(d.Support("Breaker")), d.Support("NewBreaker").Call(args...))

	for _, m := range d.Methods {
		if !m.CanRefuse() {
			m.PassThrough("it has no error result to refuse a call with")
			continue
		}
		if m.Excused(treat(m).admit) {
			continue
		}
		m.Body(m.Cover(d.Ref("breaker").Dot("Circuit").Call(), true)...)
		m.Body(
			Var().Id("call").Add(d.Support("BreakerCall")),
			m.RefuseIf(Id("call").Dot("Start").Call(m.Ctx(), d.Ref("breaker")), m.Err()),
			Defer().Id("call").Dot("End").Call(),
		)
		if m.CanDerive() {
			m.Body(If(Id("call").Dot("Limited").Call()).Block(m.Derive(Id("call").Dot("Context").Call(m.Ctx()))))
		}
		returned := "Returned"
		if m.Interface().Receiver.Answers && !m.Forced["breaker"] {
			returned = "Answered"
		}
		m.Body(m.Assign(), Id("call").Dot(returned).Call(m.Outcome()))
		if m.CoversStream() {
			m.Body(m.Watch(func() Code { return Id("call").Dot("Stream").Call() }))
		}
		m.Body(m.Return())
	}
}
