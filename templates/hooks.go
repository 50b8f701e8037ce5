package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var hooksKind = Kind{Name: "hooks", Summary: "runs your functions before, around and after each call", Build: buildHooks, Follows: scaffold.FollowAll, Guards: true}

func buildHooks(d *Decorator) {
	d.Details("The order is Before, BeforeX, Around, AroundX and the call X; then AfterX and After, OnErrorX and OnError, or OnPanic. " +
		"An error from a Before hook refuses the call; a method that cannot return it panics with it.")
	d.Option("Before", code.Hook(Id("args").Add(code.Attrs())).Error(), "These run for every method. args and results are masked as in a log; errors and panics are not.")
	d.Option("Around", code.Hook(Id("next").Func().Params(code.Context()).Error()).Error(), "")
	d.Option("After", code.Hook(Id("results").Add(code.Attrs())), "")
	d.Option("OnError", code.Hook(Err().Error()), "")
	d.Option("OnPanic", code.Hook(Id("value").Any(), Id("stack").Index().Byte()), "")
	d.Option("OnStream", code.Hook().Params(Id("end").Func().Params(Id("count").Int64(), Err().Error())), "")
	d.Setup(If(Qual("reflect", "ValueOf").Call(Id("o")).Dot("IsZero").Call()).Block(Return(Id("next")).Comment("no hook is set")))

	owners := map[*model.Method]*Method{}
	for _, m := range d.Methods {
		h := hooks{Method: m, d: d}
		switch {
		case m.Followed():
			m.Remark("the general ones alone")
		case m.StandsFor != nil:
			h.own = owners[m.StandsFor]
		default:
			h.own, owners[m.Method] = m, m
			h.options()
		}
		h.body()
	}
}

// hooks writes the hooks of one method.
type hooks struct {
	*Method
	d   *Decorator
	own *Method // whose typed hooks it runs, or nil
}

func (h hooks) options() {
	d, params := h.d, code.Declarations(h.Params, true)
	before := Func().Params(params...)
	if h.ReturnsError {
		before.Error()
	}
	next := Id("next").Func().Params(code.TypesOf(h.Params)...).Add(code.Results(h.Results, false))
	d.Options(Empty())
	d.Option("Before"+h.Stem(), before, "")
	d.Option("Around"+h.Stem(), Func().Params(append([]Code{next}, params...)...).Add(code.Results(h.Results, false)), "")
	d.Option("After"+h.Stem(), Func().Params(code.Declarations(slices.Concat(h.Params, h.Values()), len(h.Values()) == 0)...), "")
	if h.CanFail() {
		d.Option("OnError"+h.Stem(), Func().Params(append(code.Declarations(h.Params, false), h.refusal().Error())...), "")
	}
}

// typed writes the method's own hook of the given sort.
func (h hooks) typed(sort string) *Statement { return h.d.Opt(sort + h.own.Stem()) }

// refusal writes the variable that holds a veto: the method's own error if that
// can hold one.
func (h hooks) refusal() *Statement {
	if h.ReturnsError {
		return h.Failure()
	}
	return Id("refusal")
}

func (h hooks) body() {
	d, label := h.d, Lit(h.Label)
	h.Body(
		Var().Id("call").Add(d.Support("HookCall")),
		If(code.NotNil(d.Opt("OnPanic"))).Block(Defer().Id("call").Dot("Watch").Call(h.Ctx(), label, d.Opt("OnPanic"))),
	)
	if !h.ReturnsError {
		h.Body(Var().Add(h.refusal()).Error())
	}
	h.Body(If(code.NotNil(d.Opt("Before"))).Block(h.refusal().Op("=").Add(d.Opt("Before")).Call(h.Ctx(), label, h.Attrs(h.Params))))
	if h.own != nil {
		before := h.typed("Before").Call(h.Args()...)
		if h.own.ReturnsError {
			before = h.refusal().Op("=").Add(before)
		}
		h.Body(If(code.All(code.IsNil(h.refusal()), code.NotNil(h.typed("Before")))).Block(before))
	}
	h.Body(Switch().BlockFunc(func(g *Group) {
		if refused := g.Case(code.NotNil(h.refusal())); h.ClosesBody {
			refused.Block(h.Abandon())
		} else {
			refused.Comment("refused")
		}
		g.Case(code.NotNil(d.Opt("Around"))).Block(h.around())
		if h.own != nil {
			g.Case(code.NotNil(h.typed("Around"))).Block(h.typedAround())
		}
		g.Default().Block(h.Assign())
	}))
	h.settle()
	h.Body(If(code.All(Id("call").Dot("Succeeded").Call(h.Ctx(), label, d.Opt("OnError")), code.NotNil(d.Opt("After")))).Block(
		d.Opt("After").Call(h.Ctx(), label, h.Attrs(h.Results)),
	))
	if !h.ReturnsError {
		h.Body(If(code.NotNil(h.refusal())).Block(Panic(h.refusal())))
	}
	if h.Stream != nil {
		h.Body(If(code.NotNil(d.Opt("OnStream"))).Block(h.Watch(func() Code { return d.Support("OnStream").Call(h.Ctx(), label, d.Opt("OnStream")) })))
	}
	h.Body(h.Finish())
}

// settle writes the call's outcome, and the method's own hooks for it.
func (h hooks) settle() {
	failure, outcome := h.refusal(), h.refusal()
	switch {
	case h.ReturnsError && len(h.Fails) == 0:
	case h.ReturnsError:
		failure = Id("failure")
		h.Body(Add(failure).Op(":=").Add(h.FailureOrResult()))
	case h.CanFail():
		failure = Id("failure")
		h.Body(Add(failure).Op(":=").Qual("cmp", "Or").Call(h.refusal(), h.FailureOrResult()))
	}
	if h.CanFail() {
		outcome = h.OutcomeOf(failure)
	}
	settle := Id("call").Dot("Settle").Call(outcome)
	if h.own == nil {
		h.Body(settle)
		return
	}
	args := h.Args()
	if len(h.Values()) > 0 {
		args = code.Idents(slices.Concat(h.Params, h.Values()))
	}
	after := h.typed("After").Call(args...)
	if !h.own.CanFail() {
		h.Body(If(code.All(Op("!").Add(settle), code.NotNil(h.typed("After")))).Block(after))
		return
	}
	h.Body(If(Id("failed").Op(":=").Add(settle), code.All(Id("failed"), code.NotNil(h.typed("OnError")))).Block(
		h.typed("OnError").Call(append(code.Idents(h.Params), failure)...),
	).Else().If(code.All(Op("!").Id("failed"), code.NotNil(h.typed("After")))).Block(after))
}

func (h hooks) typedAround() Code {
	if h.StandsFor != nil {
		return h.typed("Around").Call(Func().Params().Values(h.Assign()))
	}
	return h.AssignFrom(h.typed("Around").Call(append([]Code{h.Of(h.d.Ref("next"))}, h.Args()...)...))
}

// around writes the statement that runs the general Around hook. Its closure must
// not move anything to the heap for calls that have no such hook, so it stands in
// a method of its own unless it needs only small parameters that never change.
func (h hooks) around() Code {
	d := h.d
	large := slices.ContainsFunc(h.Params, func(v *model.Var) bool { return !shape.Small(v.Go) })
	isFunc := h.Interface().Form == model.Func || h.Interface().Form == model.FuncType
	plainResults := h.ReturnsError && len(h.Results) <= 2 && len(h.Fails) == 0
	if plainResults && !large && !d.Follows() && h.Carrier == nil && !isFunc {
		if !d.HasField("inner") {
			typ, value := d.Twin(d.Support("TypedArounds").Call(Id("o")))
			d.Field("inner", typ, value)
		}
		inner := h.Inner(code.Results(h.Results, false), Return(d.Ref("inner").Dot(h.Name).Call(h.Args()...)))
		if len(h.Results) == 1 {
			return h.AssignFrom(d.Opt("Around").Call(h.Ctx(), Lit(h.Label), inner))
		}
		return h.AssignFrom(d.Support("Around").Call(h.Ctx(), Lit(h.Label), d.Opt("Around"), inner))
	}

	outcome, declared := code.Idents(h.Results), code.Declarations(h.Results, false)
	if !h.ReturnsError {
		outcome, declared = append(outcome, h.refusal()), append(declared, h.refusal().Error())
	}
	call := h.Assign()
	if h.own != nil {
		call = If(code.NotNil(h.typed("Around"))).Block(h.typedAround()).Else().Block(call)
	}
	declaration, failure, hookError := showFailureToHook(h.Method)
	hook := d.Opt("Around").Call(h.Ctx(), Lit(h.Label), h.Inner(Error(), call, Return(failure)))
	body := []Code{declaration, h.refusal().Op("=").Add(hookError(hook))}
	if h.Error != nil && !h.ReturnsError {
		body = append(body, If(code.NotNil(h.Failure())).Block(h.refusal().Op("=").Nil().Comment("the call's own failure")))
	}
	helper := h.Helper("around", Params(code.Declarations(h.Params, true)...).Params(declared...).Block(append(body, Return(outcome...))...))
	return List(outcome...).Op("=").Add(helper).Call(h.Args()...)
}

// showFailureToHook is for a hook that makes the call through a function, which returns
// failure. With --fails, that is the failure in the call's result too. The hook will pass it
// on, and hookError wraps the hook's call so that the caller does not get it as an error.
func showFailureToHook(m *Method) (declaration, failure Code, hookError func(hook Code) Code) {
	if len(m.Fails) == 0 {
		return Null(), m.Failure(), func(hook Code) Code { return hook }
	}
	inResult := Id("inResult")
	return Var().Add(inResult, m.Decorator().Support("ResultFailure")),
		Add(inResult).Dot("Show").Call(m.FailureOrResult(), m.Failure()),
		func(hook Code) Code { return Add(inResult).Dot("Hide").Call(hook) }
}
