package describe

import (
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/shape"
)

// maxNesting bounds how far functions within functions are looked into.
const maxNesting = 4

// A reached interface is one that the target leads to: followed, or a stream.
type reached struct {
	*Describer // whose target it is; nil if it cannot be decorated
	typ        types.Type
	followed   bool
	described  *model.Target // as far as that could be done
	err        error         // why it cannot be decorated
}

// follow finds what the methods of the target hand out, and then what those do.
func (d *Describer) follow() {
	d.reached = []*reached{{Describer: d, typ: d.target.Go, described: d.target}}
	for done := map[*model.Method]bool{}; ; {
		before := len(done)
		for i := 0; i < len(d.reached); i++ {
			if r := d.reached[i]; r.Describer != nil && (i == 0 || r.followed) {
				for _, m := range slices.Clone(r.target.Methods) {
					if !done[m] {
						done[m] = true
						d.route(m)
					}
				}
			}
		}
		if len(done) == before { // a stream may have given an interface more methods
			break
		}
	}
	for _, r := range d.reached {
		if r.Describer != nil && (r.Describer == d || r.followed) {
			for _, m := range r.target.Methods {
				d.takeBack(m.Params, m.Results)
			}
		}
	}
}

func (d *Describer) route(m *model.Method) {
	for _, v := range slices.Concat(m.Params, m.Values()) {
		if d.routeVar(v, slices.Contains(m.Results, v), 0) {
			m.Escapes = append(m.Escapes, v)
		}
	}
	d.stream(m)
}

// routeVar describes the functions in v, and finds the followed interfaces that
// come out through it. It reports whether the target's own type does, unfollowed.
func (d *Describer) routeVar(v *model.Var, out bool, depth int) (escapes bool) {
	if sig, ok := v.Go.Underlying().(*types.Signature); ok && depth < maxNesting {
		if v.Func = d.signature(sig); v.Func != nil {
			for _, param := range v.Func.Params {
				escapes = d.routeVar(param, !out, depth+1) || escapes
			}
			for _, result := range v.Func.Results {
				escapes = d.routeVar(result, out, depth+1) || escapes
			}
		}
		return escapes
	}
	t := v.Go
	switch holder := t.Underlying().(type) {
	case *types.Slice:
		t = holder.Elem()
	case *types.Map:
		t = holder.Elem()
	}
	if _, ok := t.Underlying().(*types.Signature); ok && depth < maxNesting {
		each := d.signature(types.NewSignatureType(nil, nil, nil, types.NewTuple(types.NewParam(token.NoPos, nil, "each", t)), nil, false))
		if each == nil {
			return false
		}
		if escapes = d.routeVar(each.Params[0], out, depth); each.Params[0].Func != nil {
			v.Each = each.Params[0]
		}
		return escapes
	}
	if !out || !shape.IsInterface(t) || shape.IsContext(t) {
		return false
	}
	if rule := d.Rules.follows(t, d.speller.home); rule != nil {
		if r := d.reach(t, rule); r.Describer != nil {
			r.followed, v.Follows = true, r.target
			return false
		}
	}
	return d.target.Form == model.Interface && types.Identical(t, d.target.Go)
}

// reach returns the description of the interface t, which rule follows unless it is nil.
func (d *Describer) reach(t types.Type, rule *followRule) *reached {
	if i := slices.IndexFunc(d.reached, func(r *reached) bool { return types.Identical(r.typ, t) }); i >= 0 {
		return d.reached[i]
	}
	r := &reached{typ: t}
	d.reached = append(d.reached, r)
	obj := t.(interface{ Obj() *types.TypeName }).Obj()
	sub := &Describer{Program: d.Program, Out: d.Out, Rules: d.Rules, cleared: d.cleared, speller: d.speller, owner: obj, root: d, passive: rule == nil}
	source, err := d.speller.spell(t)
	sub.errs.Add(err)
	sub.target = &model.Target{Name: obj.Name(), Declared: obj.Name(), Package: obj.Pkg().Path(), Pos: d.Program.Position(obj.Pos()),
		Source: source, Go: t, TypeParams: d.target.TypeParams, Output: d.target.Output, Support: d.target.Support, Edition: d.target.Edition}
	for _, m := range sub.interfaceMethods(obj, t) {
		sub.method(m, nil)
	}
	sub.optional(d.optionalOf(t, false))
	if r.described, r.err = sub.target, sub.errs.Err(); r.err == nil {
		r.Describer = sub
	}
	if rule != nil && r.err == nil {
		d.target.Followed = append(d.target.Followed, sub.target)
	} else if rule != nil || sub.misdirected {
		d.leaveAlone(r, "followed", !sub.misdirected && rule.isGlob())
	}
	return r
}

// leaveAlone says why r cannot be decorated: in a note, if only a glob has named it.
func (d *Describer) leaveAlone(r *reached, what string, inPassing bool) {
	if reason, _, _ := strings.Cut(r.err.Error(), "\n"); inPassing {
		d.notes = append(d.notes, reason+"; "+r.described.Declared+" is not "+what)
	} else {
		d.errs.Add(r.err)
	}
}

// optionalOf returns the optional interfaces that were given for t, and if it is
// the target, those that were given for no other.
func (d *Describer) optionalOf(t types.Type, target bool) (objects []types.Object) {
	_, function := t.Underlying().(*types.Signature)
	for _, f := range d.found {
		own := f.For() == "" && target && (!function || !f.Shared)
		named := f.For() != "" && (&followRule{pattern: f.For()}).matches(t, nil)
		if f.Flag != "optional" || !own && !named {
			continue
		}
		d.Rules.entry(f.Wanted).Matched = true
		if d.errs.Add(f.Err); f.Err == nil {
			objects = append(objects, f.Object)
		}
	}
	return objects
}

// takeBack marks the values on their way in that may be followed ones. The roles
// of in and out swap at each function.
func (d *Describer) takeBack(in, out []*model.Var) {
	for _, v := range slices.Concat(in, out) {
		inward := slices.Contains(in, v)
		switch v := v.Item(); {
		case v.Func != nil && inward:
			d.takeBack(v.Func.Results, v.Func.Params)
		case v.Func != nil:
			d.takeBack(v.Func.Params, v.Func.Results)
		case inward:
			t := v.Go
			if slice, ok := t.Underlying().(*types.Slice); ok {
				t = slice.Elem()
			}
			iface, ok := t.Underlying().(*types.Interface)
			v.TakesBack = ok && shape.IsInterface(t) && !iface.Empty() && !shape.IsContext(t) && !shape.IsError(t) &&
				slices.ContainsFunc(d.reached, func(r *reached) bool { return r.followed && types.Implements(r.typ, iface) })
		}
	}
}

// A followRule is an entry of --follow.
type followRule struct {
	pattern string // a name or glob, perhaps after an import path and a dot
	*Entry
}

func (rule *followRule) isGlob() bool { return isGlob(rule.pattern) }

// matches reports whether the rule names t. A bare name is in home, or in any
// package if that is nil.
func (rule *followRule) matches(t types.Type, home *types.Package) bool {
	dot := strings.LastIndexByte(rule.pattern, '.')
	for {
		named, ok := t.(interface{ Obj() *types.TypeName })
		if !ok || named.Obj().Pkg() == nil {
			return false
		}
		pkg := named.Obj().Pkg().Path()
		if matches, _ := path.Match(rule.pattern[dot+1:], named.Obj().Name()); matches && (dot < 0 && (home == nil || pkg == home.Path()) || dot >= 0 && pkg == rule.pattern[:dot]) {
			return true
		}
		alias, ok := t.(*types.Alias)
		if !ok {
			return false
		}
		t = alias.Rhs()
	}
}

// follows returns the rule that names the interface t, or nil. An exact one wins.
func (r *Rules) follows(t types.Type, home *types.Package) (found *followRule) {
	if named, ok := t.(interface{ Obj() *types.TypeName }); ok && named.Obj().Pkg() != nil {
		name := named.Obj().Name()
		if named.Obj().Pkg().Path() != home.Path() {
			name = named.Obj().Pkg().Path() + "." + name
		}
		r.handedOut = append(r.handedOut, name)
	}
	for _, rule := range r.follow {
		// Code tells errors, and values without methods, apart by their types.
		if rule.matches(t, home) && t.Underlying().(*types.Interface).NumMethods() > 0 && (!rule.isGlob() || !isError(t)) {
			if rule.Matched = true; found == nil || found.isGlob() {
				found = rule
			}
		}
	}
	return found
}

func (r *Rules) addFollow(e *Entry) {
	e.Matched = e.Text == "*"
	e.miss = func() string {
		return "--follow " + e.Text + ": no method returns such an interface, or hands one to a function" + diag.Hint(e.Text, r.handedOut)
	}
	r.follow = append(r.follow, &followRule{e.Text, e})
}
