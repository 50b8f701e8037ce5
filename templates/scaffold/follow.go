package scaffold

import (
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// A valuePosition says where in a method's signature a value stands.
type valuePosition struct {
	inCallback    bool // within a function that the caller passed
	inTransaction bool // within one that runs in a transaction, or out of a begin
}

// eachValue calls visit with each parameter and result of m, and of the functions among them.
func eachValue(m *model.Method, visit func(*model.Var, valuePosition)) {
	var walk func(v *model.Var, at valuePosition)
	walk = func(v *model.Var, at valuePosition) {
		if visit(v, at); v.Item().Func != nil {
			for _, inner := range slices.Concat(v.Item().Func.Params, v.Item().Func.Results) {
				walk(inner, at)
			}
		}
	}
	for _, v := range m.Params {
		walk(v, valuePosition{inCallback: true, inTransaction: v.Transactional})
	}
	for _, v := range m.Values() {
		walk(v, valuePosition{inTransaction: m.Role == model.Begin})
	}
}

// A prologue is the statements that start a method, whatever its body. They put the
// layer around each value that comes out, take it off each that goes back, and keep
// track of the transaction that the method begins or ends.
type prologue struct {
	*Method
	locals []Code // declarations
	has    map[string]bool
}

// writePrologue writes the prologue. It runs before Build, to find the layers, and again
// after it, when it is known what followed values must carry.
func (m *Method) writePrologue() {
	p := &prologue{Method: m, has: map[string]bool{}}
	var back, callbacks, results []Code
	for _, v := range m.Params {
		if statements := p.convert(v, valuePosition{inCallback: true, inTransaction: v.Transactional}); v.TakesBack {
			back = append(back, statements...)
		} else {
			callbacks = append(callbacks, statements...)
		}
	}
	tracking, results := p.track()
	for _, v := range m.Values() {
		results = append(results, p.convert(v, valuePosition{inTransaction: m.Role == model.Begin})...)
	}
	results = append(results, p.followStream()...)
	m.prologue, m.followsResults = slices.Concat(back, p.locals, tracking, callbacks), len(results) > 0
	if len(results) == 1 && !strings.Contains(code.Text(results[0]), "\n") {
		m.prologue = append(m.prologue, Defer().Func().Params().Values(results...).Call())
	} else if len(results) > 0 {
		m.prologue = append(m.prologue, Defer().Func().Params().Block(results...).Call())
	}
}

// local writes a variable of the prologue, which declare declares once.
func (p *prologue) local(name string, declare func(variable *Statement) []Code) *Statement {
	if !p.has[name] {
		p.has[name], p.locals = true, append(p.locals, declare(Id(names.Local(name)))...)
	}
	return Id(names.Local(name))
}

// convert writes the statements that follow or take back what is in v, if any are needed.
func (p *prologue) convert(v *model.Var, at valuePosition) (statements []Code) {
	d, follows := p.d, p.d.kind.Follows
	set := func(value Code) Code { return code.Of(v.Ident).Op("=").Add(value) }
	_, slice := v.Go.Underlying().(*types.Slice)
	_, isMap := v.Go.Underlying().(*types.Map)
	all := func(each, typ Code, body ...Code) Code {
		return set(d.Support(map[bool]string{true: "FollowValues", false: "FollowAll"}[isMap]).Call(code.Of(v.Ident), Func().Params(Add(each, typ)).Add(typ).Block(body...)))
	}
	statements = p.handOut(v, at)
	switch {
	case v.Each != nil:
		if body := p.convert(v.Each, at); len(body) > 0 {
			return []Code{all(code.Of(v.Each.Ident), code.Of(v.Each.Type), append(body, Return(code.Of(v.Each.Ident)))...)}
		}
	case v.Func != nil:
		var before, after []Code
		for _, param := range v.Func.Params {
			before = append(before, p.convert(param, at)...)
		}
		for _, result := range v.Func.Results {
			after = append(after, p.convert(result, at)...)
		}
		if len(before)+len(after) > 0 {
			return []Code{surround(v, before, after)}
		}
	case follows == FollowNothing:
	case v.TakesBack:
		return []Code{set(d.Support(map[bool]string{true: "OwnAll", false: "Own"}[slice]).Call(code.Of(v.Ident), Id(receiver).Dot(d.share())))}
	case v.Follows == nil:
	case follows == FollowResults && at.inCallback:
	case follows == FollowOutsideTransactions && (at.inTransaction || v.Follows.Receiver.Transaction):
	default:
		follow := set(p.follower(code.Of(v.Ident), v.Follows, at))
		if each := Id(names.Local("each")); slice || isMap {
			follow = all(each, code.Of(v.Follows.Source), Return(p.follower(each, v.Follows, at)))
		}
		if follows == FollowOutsideTransactions && slices.ContainsFunc(p.Params, mayBeTx) {
			follow = If(p.noTxArgument()).Block(follow)
		}
		return append(statements, follow)
	}
	return statements
}

// followStream follows the method's stream, for a kind that covers what is returned
// and has been asked to cover that.
func (p *prologue) followStream() []Code {
	if s := p.Stream; p.d.kind.Follows == FollowResults && p.CoversStream() && s.Of != nil && s.Result.Follows == nil {
		value, there := streamIn(s)
		return []Code{If(there).Block(Add(value).Op("=").Add(p.follower(value, s.Of, valuePosition{})))}
	}
	return nil
}

// surround writes a statement that puts before and after around the function in v.
func surround(v *model.Var, before, after []Code) Code {
	f, inner := v.Func, Id(names.Local("inner"))
	body, call := slices.Clone(before), inner.Clone().Call(code.Arguments(f.Params)...)
	switch {
	case len(f.Results) == 0:
		body = append(body, call)
	case len(after) == 0:
		body = append(body, Return(call))
	default:
		body = slices.Concat(body, []Code{List(code.Idents(f.Results)...).Op("=").Add(call)}, after, []Code{Return(code.Idents(f.Results)...)})
	}
	return If(inner.Clone().Op(":=").Add(code.Of(v.Ident)), code.NotNil(inner)).Block(
		code.Of(v.Ident).Op("=").Func().Add(code.Signature(f.Params, f.Results, len(after) > 0)).Block(body...),
	)
}

// BeforeCallback writes a statement that makes the function in v, a parameter with
// a Func, run statements whenever it is called.
func (m *Method) BeforeCallback(v *model.Var, statements ...Code) Code {
	return surround(v, statements, nil)
}

// share returns the name of the type, and field, that d's layers share.
func (d *Decorator) share() string {
	if d.shared == "" {
		d.shared = d.s.privateName(d.kind.suffix() + "Shared")
	}
	return d.shared
}

// follower writes value, which is a t, within the layer.
func (p *prologue) follower(value Code, t *model.Target, at valuePosition) Code {
	d := p.d
	d.share()
	l := d.layer(d.s.decoratedType(t))
	if l.follow == "" {
		l.follow = d.members.Take("follow" + names.Upper(t.Declared))
	}
	args := []Code{value}
	for _, f := range l.inheritedFields() {
		args = append(args, f.from(p, at))
	}
	return Id(receiver).Dot(l.follow).Call(args...)
}

func (l *layer) declareFollow() {
	if l.follow == "" {
		return
	}
	params, values := []Code{Id("next").Add(l.iface())}, append([]Code{code.Keyed(l.d.shared, Id(receiver))}, l.fresh()...)
	for _, f := range l.inheritedFields() {
		params, values = append(params, Id(f.name).Add(f.typ)), append(values, code.Keyed(f.name, Id(f.name)))
	}
	for _, f := range l.own() {
		if f.value != nil {
			values = append(values, code.Keyed(f.name, f.value))
		}
	}
	asItIs := code.IsNil(Id("next"))
	if l.s.follows {
		asItIs = code.Either(asItIs, l.s.support("In").Call(Id("next"), Id(receiver)))
	}
	l.s.declare(l.s.method(l.d.shared, l.follow).Params(params...).Add(l.iface()).Block(
		If(asItIs).Block(Return(Id("next"))),
		Return(l.expose(l.make(values...))),
	))
}

// Followed reports whether m is of a followed interface other than the target.
func (m *Method) Followed() bool { return m.layer.decoratedType != m.d.s.root }

// OnFollowed reports whether m can be called on a followed value, as one of the
// target's own can if its type is followed.
func (m *Method) OnFollowed() bool { return m.layer.follow != "" }
