package templates

import (
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// cacheKey writes m's key: the arguments that == can
// compare, and what the user's key function makes of the rest. It first adds to m's body
// what lets a call by that has no such key.
func cacheKey(m *Method) *Statement {
	bypassCacheWithHandler(m)
	plain := slices.DeleteFunc(slices.Clone(m.Params), func(v *model.Var) bool { return !shape.ByValue(v.Go) })
	fields, values := code.Each(plain, structField), code.Idents(plain)
	option := cacheKeyOption(m, true)
	if option == "" && len(plain) == 1 { // Go hashes a string or an integer faster than a struct of one
		return withTimesNormalized(m, code.Of(plain[0].Ident), timesIn(m, Id("cacheKey"), plain[0].Go, 0))
	}
	if option != "" {
		used := names.Scope{}
		for _, v := range m.Params {
			used[v.Name] = true
		}
		key := m.Decorator().Opt(option).Call(m.Args()...)
		if !needsKey(m) {
			bypassCacheWithoutKey(m, option)
			m.Body(Var().Id("key").String(), If(code.NotNil(m.Decorator().Opt(option))).Block(Id("key").Op("=").Add(key)))
			key = Id("key")
		}
		fields, values = append(fields, Id(used.Take("key")).String()), append(values, key)
	}
	typ := cacheStruct(m, "Key", fields)
	var times []Code
	for _, v := range plain {
		times = append(times, timesIn(m, Id("cacheKey").Dot(v.Name), v.Go, 0)...)
	}
	return withTimesNormalized(m, typ.Clone().Values(values...), times)
}

// withTimesNormalized returns key, or else a copy of it, to which m's body has applied the
// statements from timesIn.
func withTimesNormalized(m *Method, key *Statement, statements []Code) *Statement {
	if len(statements) == 0 {
		return key
	}
	m.Body(Id("cacheKey").Op(":=").Add(key))
	m.Body(statements...)
	return Id("cacheKey")
}

// timesIn writes a statement for each time within value, which is of type t and lies within
// so many loops. Without them, two equal times would differ by the address of their Location.
//
// Another package's unexported field is out of reach, and is left to ==. That can cause a
// miss, but never a wrong hit.
func timesIn(m *Method, value *Statement, t types.Type, loops int) (statements []Code) {
	d := m.Decorator()
	if shape.Name(t) == "time.Time" {
		return []Code{d.Support("decocache.NormalizeTime").Call(Op("&").Add(value))}
	}
	if _, isTypeParam := types.Unalias(t).(*types.TypeParam); isTypeParam {
		return []Code{d.Support("decocache.NormalizeIfTime").Call(Op("&").Add(value))}
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			isReachable := field.Exported() || field.Pkg().Path() == d.Target.Output
			if isReachable && field.Name() != "_" {
				statements = append(statements, timesIn(m, value.Clone().Dot(field.Name()), field.Type(), loops)...)
			}
		}
	case *types.Array:
		index := Id(strings.Repeat("i", loops+1))
		if body := timesIn(m, value.Clone().Index(index), t.Elem(), loops+1); len(body) > 0 {
			statements = append(statements, For(index.Clone().Op(":=").Range().Add(value)).Block(body...))
		}
	}
	return statements
}

// cacheKeyOption adds the option for m's key function and returns its name, or ""
// if m needs none.
func cacheKeyOption(m *Method, used bool) string {
	var rest []string
	for _, v := range m.Params {
		if !shape.ByValue(v.Go) && v != m.Context {
			rest = append(rest, v.Name)
		}
	}
	if len(rest) == 0 {
		return ""
	}
	d, option := m.Decorator(), m.Stem()+"Key"
	comment := option + " has no effect unless the method is cached."
	if used && !needsKey(m) {
		comment = option + ", if set, adds to the key of " + m.Name + "."
		for _, v := range keyedIfSet(m) {
			comment += " Without it, a call whose " + v.Name + " is not nil skips the cache."
		}
	} else if used {
		comment = option + " stands for " + strings.Join(rest, " and ") + " in the key of " + m.Name + ", since == cannot compare such a value. It is required."
		d.Require(option)
	}
	d.Option(option, Func().Params(code.Declarations(m.Params, true)...).String(), comment)
	return option
}

// unkeyed returns the parameters that only a key function can put into the key of m. A transaction
// is not among them, since a call that has one never reaches the cache.
func unkeyed(m *Method) []*model.Var {
	return slices.DeleteFunc(slices.Clone(m.Params), func(v *model.Var) bool {
		return shape.ByValue(v.Go) || v == m.Context || m.TxnessOf(v) == model.IsTx
	})
}

// keyedIfSet returns those of the unkeyed parameters whose type a begin gives to its callback. Such
// a parameter is often nil outside a transaction, so Wrap does not insist on a key function for it.
func keyedIfSet(m *Method) []*model.Var {
	return slices.DeleteFunc(unkeyed(m), func(v *model.Var) bool {
		isReference := shape.IsPointer(v.Go) || shape.IsInterface(v.Go) && !shape.IsAny(v.Go)
		givesIt := func(begin *model.Method) bool { return begin.Begins.GivesToCallback(v.Go) }
		mayBeDatabase := m.TxnessOf(v) == model.LikelyTx // and then is set in every call
		return !isReference || mayBeDatabase || !slices.ContainsFunc(m.Interface().Methods, givesIt)
	})
}

// needsKey reports whether Wrap must be given a key function for m.
func needsKey(m *Method) bool { return len(unkeyed(m)) > len(keyedIfSet(m)) }

// bypassCacheWithoutKey adds to m's body what keeps a call from the cache if one of its arguments
// would be missing from the key, because the key function in option is not set.
func bypassCacheWithoutKey(m *Method, option string) {
	for _, v := range keyedIfSet(m) {
		isMissing := code.All(code.IsNil(m.Decorator().Opt(option)), code.NotNil(code.Of(v.Ident)))
		m.Body(m.ForwardIf(isMissing, Comment("the key would lack "+v.Name)))
	}
}

// bypassCacheWithHandler adds to m's body what keeps a call from the cache if no key can stand for one of
// its arguments, because a hit would leave the caller's code in it uncalled.
func bypassCacheWithHandler(m *Method) {
	isGiven, names := givenHiddenCallback(m)
	if isGiven == nil {
		return
	}
	m.Body(m.ForwardIf(isGiven, Comment("a hit would leave it uncalled")))
	m.Warn("a call of METHODS that is given " + names + " skips the cache, since a hit would leave that uncalled; " +
		"settle it with --skip cache:METHOD, or --force")
}

// cacheStruct declares a struct type for m, and writes it.
func cacheStruct(m *Method, suffix string, fields []Code) *Statement {
	d := m.Decorator()
	name := d.PrivateName(m.Stem() + suffix)
	m.Declare(Type().Add(d.Generic(name)).Struct(fields...))
	return d.Instance(name)
}

func structField(v *model.Var) Code { return Id(v.Name).Add(code.Of(v.Type)) }
