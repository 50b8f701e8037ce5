package templates

import (
	"go/types"
	"slices"
	"strconv"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var hooksKind = Kind{
	Name:    "hooks",
	Summary: "runs your functions before, around and after each call",
	Build:   buildHooks,
	Guards:  true,
	Follows: scaffold.FollowAll,
}

func buildHooks(d *Decorator) {
	d.Details("[deco.Hooks] describes the general hooks, which come first, and the order of all. " +
		"The rest are typed: each is for one method, and gets its real arguments and results.")
	d.Options(code.Src(`
		Enter    func(ctx $context.Context, call $) error
		Exit     func(ctx $context.Context, call $)
		Before   func(ctx $context.Context, method string, args []$slog.Attr) error
		Around   func(ctx $context.Context, method string, next func($context.Context) error) error
		After    func(ctx $context.Context, method string, results []$slog.Attr)
		OnError  func(ctx $context.Context, method string, err error)
		OnPanic  func(ctx $context.Context, method string, value any, stack []byte)
		OnStream func(ctx $context.Context, method string) (end func(count int64, err error))`,
		d.Support("deco.Call"), d.Support("deco.Call")))
	d.Setup(code.Src(`
		if $reflect.ValueOf(o).IsZero() {
			return next // no hook is set
		}
		hooks := $(&o)`,
		d.Support("OpenHooks")))
	d.Field("hooks", Op("*").Add(d.Support("Hooks")), Id("hooks"))
	d.Layer("deco.Hooks", code.Src("$[$](layer)", d.Support("HooksAs"), d.Instance(d.OptionsName())))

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

// body writes the method. The general hooks run within call.
func (h hooks) body() {
	args := h.DeclareShown("args")
	if !h.ReturnsError {
		h.Body(code.Src("var refusal error"))
	}
	results := h.ShowResults(nil, code.Src("call.ShowsResults()"))
	h.Body(code.Src(`
		call := $.Begin($, $)
		if call.IsWatched() {
			defer call.End($)
			$ = call.Before($)
		}
		$
		$
		switch {
		$
		}`,
		h.d.Ref("hooks"), h.Ctx(), h.Descriptor(), args, h.refusal(), args,
		h.typedBefore(), results.Before, code.Lines(h.waysToCall()...)))
	h.settle()
	h.Body(code.Src("call.Finish($)", h.resultsFunc(results)))
	if !h.ReturnsError {
		h.Body(If(code.NotNil(h.refusal())).Block(Panic(h.refusal())))
	}
	if h.Stream != nil {
		h.Body(If(code.NotNil(h.d.Opt("OnStream"))).Block(h.Watch(func() Code { return code.Src("call.Stream()") })))
	}
	h.Body(h.Finish())
}

// typedBefore writes the statement that runs the method's own Before hook, if it has one.
func (h hooks) typedBefore() Code {
	if h.own == nil {
		return Null()
	}
	run := h.typed("Before").Call(h.Args()...)
	if h.own.ReturnsError {
		run = h.refusal().Op("=").Add(run)
	}
	return code.Src(`
		if $ == nil && $ != nil {
			$
		}`,
		h.refusal(), h.typed("Before"), run)
}

// waysToCall writes the cases of the switch that makes the call, unless it has been refused.
func (h hooks) waysToCall() []Code {
	cases := []Code{
		code.Src("case call.Refused($): // by a hook\n$", h.refusal(), h.Abandon()),
		code.Src("case $ != nil:\n$", h.d.Opt("Around"), h.around()),
	}
	if h.own != nil {
		cases = append(cases, code.Src("case $ != nil:\n$", h.typed("Around"), h.typedAround()))
	}
	return append(cases, code.Src("default:\n$", h.Assign()))
}

// resultsFunc writes a function that returns the results as a log would show them, or nil.
func (h hooks) resultsFunc(results scaffold.ShownResults) Code {
	if len(results.Attrs) == 0 {
		return Nil()
	}
	list := code.Attrs().Add(code.Literal(results.Attrs...))
	if results.HasGaps {
		list = callWithLongAttrs(h.d.Support("Present"), nil, results.Attrs)
	}
	return code.Src(`
		func() []$slog.Attr {
			return $
		}`,
		list)
}

// settle writes the call's outcome, and the method's own hooks for it.
func (h hooks) settle() {
	failure, outcome := h.refusal(), h.refusal()
	switch {
	case h.ReturnsError && len(h.Fails) == 0:
	case h.ReturnsError:
		failure = Id("failure")
		h.Body(code.Src("failure := $", h.FailureOrResult()))
	case h.CanFail():
		failure = Id("failure")
		h.Body(code.Src("failure := $cmp.Or($, $)", h.refusal(), h.FailureOrResult()))
	}
	if h.CanFail() {
		outcome = h.OutcomeOf(failure)
	}
	if h.own == nil {
		h.Body(code.Src("call.Settle($)", outcome))
		return
	}
	args := h.Args()
	if len(h.Values()) > 0 {
		args = code.Idents(slices.Concat(h.Params, h.Values()))
	}
	after := h.typed("After").Call(args...)
	if !h.own.CanFail() {
		h.Body(code.Src(`
			if failed := call.Settle($); !failed && $ != nil {
				$
			}`,
			outcome, h.typed("After"), after))
		return
	}
	onError := h.typed("OnError").Call(append(code.Idents(h.Params), failure)...)
	h.Body(code.Src(`
		if failed := call.Settle($); failed && $ != nil {
			$
		} else if !failed && $ != nil {
			$
		}`,
		outcome, h.typed("OnError"), onError, h.typed("After"), after))
}

func (h hooks) typedAround() Code {
	if h.StandsFor != nil {
		return h.typed("Around").Call(Func().Params().Values(h.Assign()))
	}
	return h.AssignFrom(h.typed("Around").Call(append([]Code{h.Of(h.d.Ref("next"))}, h.Args()...)...))
}

// around writes the statements that run the general Around hook. The function that they give it
// escapes, and must not move a variable to the heap for the calls that have no such hook.
func (h hooks) around() Code {
	isFunc := h.Interface().Form == model.Func || h.Interface().Form == model.FuncType
	hasInner := !isFunc && !h.d.Follows() // an inner decorator would follow each value again
	hasPlainResults := h.ReturnsError && len(h.Values()) <= 2 && len(h.Fails) == 0
	isPlain := hasPlainResults && h.Carrier == nil && !owesOnRefusal(h.Method)
	if hasInner && isPlain {
		return h.aroundInner()
	}
	return h.aroundInHelper()
}

// aroundInner is around for most methods. The hook calls a second decorator, which has only the
// typed Around hooks.
func (h hooks) aroundInner() Code {
	d := h.d
	if !d.HasField("inner") {
		typ, value := d.Twin(d.Support("TypedArounds").Call(Id("o")))
		d.Field("inner", typ.Comment("what Around calls; it has only the typed Around hooks"), value)
	}
	var copies []Code
	for _, v := range h.Params {
		// A closure refers to a variable, and does not copy it, if that is large or its address is taken.
		_, isStruct := v.Go.Underlying().(*types.Struct)
		isAddressTaken := isStruct && (v.Shown != nil || v.Hidden != nil)
		if isAddressTaken || !shape.Small(v.Go) {
			copies = append(copies, code.Src("$ := $ // only this copy moves to the heap", code.Of(v.Ident), code.Of(v.Ident)))
		}
	}
	inner := h.Inner(code.Results(h.Results, false), Return(d.Ref("inner").Dot(h.Name).Call(h.Args()...)))
	around := d.Support("Around" + strconv.Itoa(len(h.Values())))
	return code.Lines(append(copies, h.AssignFrom(around.Call(Id("call"), inner)))...)
}

// aroundInHelper is around for any method. It declares a further method, whose variables may escape.
func (h hooks) aroundInHelper() Code {
	outcome, declared := code.Idents(h.Results), code.Declarations(h.Results, false)
	if !h.ReturnsError {
		outcome, declared = append(outcome, h.refusal()), append(declared, h.refusal().Error())
	}
	call := h.Assign()
	if h.own != nil {
		call = If(code.NotNil(h.typed("Around"))).Block(h.typedAround()).Else().Block(call)
	}
	declaration, failure, hookError := showFailureToHook(h.Method)
	declareMade, noteMade, abandon := abandonUnlessMade(h.Method)
	hook := h.d.Support("Around0").Call(Id("call"), h.Inner(Error(), noteMade, call, Return(failure)))
	body := []Code{declaration, declareMade, h.refusal().Op("=").Add(hookError(hook)), abandon}
	if h.Error != nil && !h.ReturnsError {
		body = append(body, code.Src(`
			if $ != nil {
				$ = nil // the call's own failure
			}`,
			h.Failure(), h.refusal()))
	}
	params := append([]Code{code.Src("call *$", h.d.Support("HookRun"))}, code.Declarations(h.Params, true)...)
	helper := h.Helper("around", Params(params...).Params(declared...).Block(append(body, Return(outcome...))...))
	return List(outcome...).Op("=").Add(helper).Call(append([]Code{Id("call")}, h.Args()...)...)
}
