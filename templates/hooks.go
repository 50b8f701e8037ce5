package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"
)

var hooksKind = Kind{Name: "hooks", Summary: "runs your functions before, around and after each call", Build: buildHooks}

func buildHooks(d *Decorator) {
	d.details = []string{"The order is Before, the method's own Before, Around, the method's own Around, and the call. " +
		"One outcome follows: After, OnError (the method's own first) or OnPanic. " +
		"An error from a Before hook refuses the call; a method that cannot return it panics with it."}
	general := func(params ...Code) *Statement {
		return Func().Params(append([]Code{Id("ctx").Add(contextType()), Id("method").String()}, params...)...)
	}
	d.Option("Before", general(Id("args").Add(attrsType())).Error(), "For every method. Values are rendered and masked as for a log.")
	d.Option("Around", general(Id("next").Func().Params(contextType()).Error()).Error(), "")
	d.Option("After", general(Id("results").Add(attrsType())), "")
	d.Option("OnError", general(Err().Error()), "")
	d.Option("OnPanic", general(Id("value").Any(), Id("stack").Index().Byte()), "")
	d.Setup(If(Qual("reflect", "ValueOf").Call(Id("o")).Dot("IsZero").Call()).Block(Return(Id("next")).Comment("no hook is set")))

	for _, m := range d.Methods {
		h := hooks{m}
		h.options()
		h.body()
	}
}

// hooks writes the hooks of one method.
type hooks struct{ *Method }

func (h hooks) options() {
	d, params := h.d, declarations(h.Params, true)
	before := Func().Params(params...)
	if h.ReturnsError {
		before.Error()
	}
	next := Id("next").Func().Params(typesOf(h.Params)...).Add(results(h.Results, false))
	d.options = append(d.options, Empty())
	d.Option("Before"+h.stem, before, "For "+h.Name+", with the real values.")
	d.Option("Around"+h.stem, Func().Params(append([]Code{next}, params...)...).Add(results(h.Results, false)), "")
	d.Option("After"+h.stem, Func().Params(declarations(slices.Concat(h.Params, h.values()), len(h.values()) == 0)...), "")
	if h.Error != nil {
		d.Option("OnError"+h.stem, Func().Params(append(declarations(h.Params, false), h.refusal().Error())...), "")
	}
}

// refusal writes the variable that holds a veto: the method's own error if that
// can hold one.
func (h hooks) refusal() *Statement {
	if h.ReturnsError {
		return h.Failure()
	}
	return Id("refusal")
}

func (h hooks) isSet(hook string) *Statement { return h.d.Opt(hook).Op("!=").Nil() }

// run calls hook if it is set.
func (h hooks) run(hook string, args ...Code) Code {
	return If(h.isSet(hook)).Block(h.d.Opt(hook).Call(args...))
}

func (h hooks) body() {
	d, label := h.d, Lit(h.Label)
	h.Body(
		Id("settled").Op(":=").False(),
		If(h.isSet("OnPanic")).Block(Defer().Id("decogenOnPanic").Call(h.Ctx(), label, Op("&").Id("settled"), d.Opt("OnPanic"))),
	)
	before := d.Opt("Before" + h.stem).Call(h.args()...)
	if h.ReturnsError {
		before = h.refusal().Op("=").Add(before)
	} else {
		h.Body(Var().Add(h.refusal()).Error())
	}
	h.Body(
		If(h.isSet("Before")).Block(h.refusal().Op("=").Add(d.Opt("Before")).Call(h.Ctx(), label, h.Attrs(h.Params))),
		If(h.refusal().Op("==").Nil().Op("&&").Add(h.isSet("Before"+h.stem))).Block(before),
		Switch().Block(
			Case(h.refusal().Op("!=").Nil()).Comment("refused"),
			Case(h.isSet("Around")).Block(List(h.outcome()...).Op("=").Id(receiver).Dot(h.around()).Call(h.args()...)),
			Case(h.isSet("Around"+h.stem)).Block(h.assignAround()),
			Default().Block(h.Assign()),
		),
		Id("settled").Op("=").True(),
	)
	if h.ReturnsError {
		h.Body(If(h.refusal().Op("!=").Nil()).Block(h.failed(h.refusal(), h.Return())...))
	} else {
		h.Body(If(h.refusal().Op("!=").Nil()).Block(h.failed(h.refusal(), Panic(h.refusal()))...))
		if h.Error != nil {
			h.Body(If(Id("failure").Op(":=").Add(h.Failure()), Id("failure").Op("!=").Nil()).Block(h.failed(Id("failure"), h.Return())...))
		}
	}
	after := h.args()
	if len(h.values()) > 0 {
		after = idents(slices.Concat(h.Params, h.values()))
	}
	h.Body(h.run("After"+h.stem, after...), h.run("After", h.Ctx(), label, h.Attrs(h.Results)), h.finish())
}

func (h hooks) failed(err, exit Code) (statements []Code) {
	if h.Error != nil {
		statements = append(statements, h.run("OnError"+h.stem, append(idents(h.Params), err)...))
	}
	return append(statements, h.run("OnError", h.Ctx(), Lit(h.Label), err), exit)
}

func (h hooks) assignAround() Code {
	next := h.d.s.methodOf(h.d.Ref("next"), h.Method.Method)
	return h.assign(h.d.Opt("Around" + h.stem).Call(append([]Code{next}, h.args()...)...))
}

// outcome writes the results, and the refusal if they cannot hold one.
func (h hooks) outcome() []Code {
	if h.ReturnsError {
		return idents(h.Results)
	}
	return append(idents(h.Results), h.refusal())
}

// around declares the method that runs the general Around hook, and returns
// its name. It stands apart because its closure moves the results to the
// heap, which calls without that hook should not pay for.
func (h hooks) around() string {
	name := h.d.members.Take("around" + h.stem)
	ctx, outcome := Null(), declarations(h.Results, false)
	if h.Context != nil {
		ctx = h.Ctx()
	}
	if !h.ReturnsError {
		outcome = append(outcome, h.refusal().Error())
	}
	body := []Code{h.refusal().Op("=").Add(h.d.Opt("Around")).Call(h.Ctx(), Lit(h.Label), Func().Params(ctx.Add(contextType())).Error().Block(
		If(h.isSet("Around"+h.stem)).Block(h.assignAround()).Else().Block(h.Assign()),
		Return(h.Failure()),
	))}
	if h.Error != nil && !h.ReturnsError {
		body = append(body, If(h.Failure().Op("!=").Nil()).Block(h.refusal().Op("=").Nil().Comment("the call's own failure")))
	}
	h.helpers = append(h.helpers, h.d.method(name).Params(declarations(h.Params, true)...).Params(outcome...).
		Block(append(body, Return(h.outcome()...))...))
	return name
}
