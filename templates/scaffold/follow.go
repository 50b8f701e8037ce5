package scaffold

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file follows values: it puts the decorator around each followed value that a method hands
// out, and takes it off each that is passed back.

// A valuePosition says where in a method's signature a value stands.
type valuePosition struct {
	inCallback    bool // it is given to a function that the caller has passed
	inTransaction bool // it is handed out by a begin
}

func positionOfParameter(m *model.Method, v *model.Var) valuePosition {
	return valuePosition{inCallback: true, inTransaction: m.Begins != nil && slices.Contains(m.Begins.Callbacks, v)}
}

func positionOfResult(m *model.Method) valuePosition {
	return valuePosition{inTransaction: m.Begins != nil}
}

// eachValue calls visit with each parameter and result of m, and of the functions among them.
func eachValue(m *model.Method, visit func(*model.Var, valuePosition)) {
	var walk func(v *model.Var, at valuePosition)
	walk = func(v *model.Var, at valuePosition) {
		visit(v, at)
		if f := v.Item().Func; f != nil {
			for _, inner := range slices.Concat(f.Params, f.Results) {
				walk(inner, at)
			}
		}
	}
	for _, v := range m.Params {
		walk(v, positionOfParameter(m, v))
	}
	for _, v := range m.Values() {
		walk(v, positionOfResult(m))
	}
}

// followsValue reports whether the kind follows v, which is of a followed interface.
func (d *Decorator) followsValue(v *model.Var, at valuePosition) bool {
	switch d.kind.Follows {
	case FollowAll:
		return true
	case FollowResults:
		return !at.inCallback
	case FollowResultsAndTransactions:
		return !at.inCallback || at.inTransaction
	case FollowOutsideTransactions:
		return !at.inTransaction && !v.Follows.Receiver.Transaction && !d.Target.Receiver.Transaction
	}
	return false
}

// follow writes the statements that follow, or take back, what is in v. For most values there are none.
func (p *prologue) follow(v *model.Var, at valuePosition) []Code {
	d, value := p.d, code.Of(v.Ident)
	_, isSlice := v.Go.Underlying().(*types.Slice)
	_, isMap := v.Go.Underlying().(*types.Map)
	switch {
	case v.Item().Func != nil:
		return p.followInFunction(v, at)
	case d.kind.Follows == FollowNothing:
		return nil
	case v.TakesBack:
		takeBack := "Own"
		if isSlice {
			takeBack = "OwnAll"
		}
		return []Code{Add(value).Op("=").Add(d.Support(takeBack)).Call(value, Id(receiver).Dot(d.share()))}
	case v.Follows == nil || !d.followsValue(v, at):
		return nil
	}
	var statement Code
	if each := Id(names.Local("each")); isSlice || isMap {
		statement = p.mapOver(v, each, code.Of(v.Follows.Source), Return(p.follower(each, v.Follows, at)))
	} else {
		statement = Add(value).Op("=").Add(p.follower(value, v.Follows, at))
	}
	if given := p.argumentConditions(); d.kind.Follows == FollowOutsideTransactions && len(given) > 0 {
		statement = If(code.Not(code.Either(given...))).Block(statement)
	}
	return []Code{statement}
}

// followInFunction is follow for a function, or a slice or map of them: it wraps each, so as to
// follow its parameters and results when it is called.
func (p *prologue) followInFunction(v *model.Var, at valuePosition) []Code {
	f := v.Item().Func
	var before, after []Code
	for _, param := range f.Params {
		before = append(before, p.follow(param, at)...)
	}
	for _, result := range f.Results {
		after = append(after, p.follow(result, at)...)
	}
	if p.Begins != nil && slices.Contains(p.Begins.Callbacks, v) {
		before = p.startInCallback(f.Params, before)
	}
	switch {
	case len(before)+len(after) == 0:
		return nil
	case v.Each != nil:
		return []Code{p.replaceEach(v, v.Each, surround(v.Each, before, after))}
	}
	return []Code{surround(v, before, after)}
}

// replaceEach writes a statement that replaces v, a slice or map, with a copy in which change has
// been made to each element.
func (m *Method) replaceEach(v, each *model.Var, change Code) Code {
	return m.mapOver(v, code.Of(each.Ident), code.Of(each.Type), change, Return(code.Of(each.Ident)))
}

// mapOver is replaceEach with the body of the function that returns each new element.
func (m *Method) mapOver(v *model.Var, each, typ Code, body ...Code) Code {
	function := "FollowAll"
	if _, isMap := v.Go.Underlying().(*types.Map); isMap {
		function = "FollowValues"
	}
	return code.Of(v.Ident).Op("=").Add(m.d.Support(function)).Call(code.Of(v.Ident), Func().Params(Add(each, typ)).Add(typ).Block(body...))
}

// followStream follows the method's stream, for a kind that covers what is returned
// and has been asked to cover that.
func (p *prologue) followStream() []Code {
	coversResults := p.d.kind.Follows == FollowResults || p.d.kind.Follows == FollowResultsAndTransactions
	if s := p.Stream; coversResults && p.CoversStream() && s.Of != nil && s.Result.Follows == nil {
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

// follower writes the call that puts the decorator around value, which is a t:
//
//	d.followTx(result0, begun)
func (p *prologue) follower(value Code, t *model.Target, at valuePosition) Code {
	d := p.d
	d.share()
	l := d.layer(d.s.decoratedType(t))
	if l.follow == "" {
		l.follow = d.members.Take("follow" + names.Upper(t.Declared))
	}
	args := []Code{value}
	for _, f := range l.inheritedFields() {
		args = append(args, f.from(p, at, t))
	}
	return Id(receiver).Dot(l.follow).Call(args...)
}

// declareFollow declares the method that follower calls, if it has.
func (l *layer) declareFollow() {
	if l.follow == "" {
		return
	}
	params, values := []Code{Id("next").Add(l.iface())}, []Code{code.Keyed(l.d.shared, Id(receiver))}
	for _, f := range l.inheritedFields() {
		params, values = append(params, Id(f.name).Add(f.typ)), append(values, code.Keyed(f.name, Id(f.name)))
	}
	for _, f := range l.own() {
		if f.value != nil {
			values = append(values, code.Keyed(f.name, f.value))
		}
	}
	needsNoLayer := code.IsNil(Id("next"))
	if l.s.follows {
		needsNoLayer = code.Either(needsNoLayer, l.s.support("In").Call(Id("next"), Id(receiver)))
	}
	l.s.declare(l.s.method(l.d.shared, l.follow).Params(params...).Add(l.iface()).Block(
		If(needsNoLayer).Block(Return(Id("next"))),
		Return(l.expose(l.make(values...))),
	))
}

// Followed reports whether m is of a followed interface other than the target.
func (m *Method) Followed() bool { return m.layer.decoratedType != m.d.s.root }

// OnFollowed reports whether m can be called on a followed value, as one of the
// target's own can if its type is followed.
func (m *Method) OnFollowed() bool { return m.layer.follow != "" }

// OnlyInCallbacks reports whether m is of a followed interface whose values are never returned by
// the target, nor by what that returns, and so are only given to callbacks.
func (m *Method) OnlyInCallbacks() bool {
	returned := interfaceSet{m.d.Target: true}
	for before := 0; len(returned) > before; {
		before = len(returned)
		m.d.s.eachMethod(func(t *model.Target, method *model.Method) {
			if s := method.Stream; returned[t] && s != nil && s.Of != nil {
				returned[s.Of] = true
			}
			eachValue(method, func(v *model.Var, at valuePosition) {
				if returned[t] && v.Follows != nil && !at.inCallback {
					returned[v.Follows] = true
				}
			})
		})
	}
	return !returned[m.Interface()]
}
