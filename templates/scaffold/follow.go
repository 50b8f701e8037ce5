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

// A passage says where in a method's signature a value stands.
type passage struct {
	callback    bool // within a function that the caller passed
	transaction bool // within one that runs in a transaction, or out of Begin
}

func takesBack(vars []*model.Var) bool {
	return slices.ContainsFunc(vars, func(v *model.Var) bool {
		f := v.Item().Func
		return v.TakesBack || f != nil && (takesBack(f.Params) || takesBack(f.Results))
	})
}

// follow writes the statements that start the method, whatever its body. They put
// the layer around each value that comes out, and take it off each that goes back.
func (m *Method) follow() {
	if m.d.kind.Follows == FollowNothing {
		return
	}
	for _, v := range m.Params {
		m.prologue = append(m.prologue, m.d.convert(v, passage{callback: true, transaction: v.Transactional})...)
	}
	var results []Code
	for _, v := range m.Values() {
		results = append(results, m.d.convert(v, passage{transaction: strings.HasPrefix(m.Name, "Begin")})...)
	}
	if len(results) == 1 && !slices.ContainsFunc(m.Values(), func(v *model.Var) bool { return v.Item().Func != nil }) {
		m.prologue = append(m.prologue, Defer().Func().Params().Values(results...).Call())
	} else if len(results) > 0 {
		m.prologue = append(m.prologue, Defer().Func().Params().Block(results...).Call())
	}
	m.followsResults = len(results) > 0
}

// convert writes the statement that follows or takes back what is in v, if any is needed.
func (d *Decorator) convert(v *model.Var, at passage) []Code {
	set := func(value Code) []Code { return []Code{code.Of(v.Ident).Op("=").Add(value)} }
	_, slice := v.Go.Underlying().(*types.Slice)
	_, isMap := v.Go.Underlying().(*types.Map)
	all := func(follow Code) []Code {
		if isMap {
			return set(d.Support("FollowValues").Call(code.Of(v.Ident), follow))
		}
		return set(d.Support("FollowAll").Call(code.Of(v.Ident), follow))
	}
	switch {
	case v.Each != nil:
		if body := d.convert(v.Each, at); len(body) > 0 {
			each, typ := code.Of(v.Each.Ident), code.Of(v.Each.Type)
			return all(Func().Params(each.Clone().Add(typ)).Add(typ).Block(append(body, Return(each))...))
		}
	case v.Func != nil:
		var before, after []Code
		for _, param := range v.Func.Params {
			before = append(before, d.convert(param, at)...)
		}
		for _, result := range v.Func.Results {
			after = append(after, d.convert(result, at)...)
		}
		if len(before)+len(after) > 0 {
			return []Code{surround(v, before, after)}
		}
	case v.TakesBack && slice:
		return set(d.Support("OwnAll").Call(code.Of(v.Ident), Id(receiver).Dot(d.share())))
	case v.TakesBack:
		return set(d.Support("Own").Call(code.Of(v.Ident), Id(receiver).Dot(d.share())))
	case v.Follows == nil:
	case d.kind.Follows == FollowResults && at.callback:
	case d.kind.Follows == FollowOutsideTransactions && (at.transaction || v.Follows.Transaction && v.Follows != d.Target):
	case slice || isMap:
		return all(d.follower(v.Follows))
	default:
		return set(d.follower(v.Follows).Call(code.Of(v.Ident)))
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

// follower writes the function that puts d's layer around a value of t.
func (d *Decorator) follower(t *model.Target) *Statement {
	d.share()
	l := d.layer(d.s.surface(t))
	if l.follow == "" {
		l.follow = d.members.Take("follow" + names.Upper(t.Declared))
	}
	return Id(receiver).Dot(l.follow)
}

func (l *layer) declareFollow() {
	if l.follow == "" {
		return
	}
	values := []Code{code.Keyed(l.d.shared, Id(receiver))}
	for _, f := range l.d.fields {
		if f.own && f.value != nil {
			values = append(values, code.Keyed(f.name, f.value))
		}
	}
	l.s.declare(l.s.method(l.d.shared, l.follow).Params(Id("next").Add(l.iface())).Add(l.iface()).Block(
		If(code.IsNil(Id("next"))).Block(Return(Nil())),
		Return(l.expose(l.make(values...))),
	))
}

// Followed reports whether m is of a followed interface other than the target.
func (m *Method) Followed() bool { return m.layer.surface != m.d.s.root }

// OnFollowed reports whether m can be called on a followed value, as one of the
// target's own can if its type is followed.
func (m *Method) OnFollowed() bool { return m.layer.follow != "" }
