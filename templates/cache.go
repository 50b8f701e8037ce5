package templates

import (
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/shape"
)

var cacheKind = Kind{Name: "cache", Summary: "remembers the results of the methods marked for it", Build: buildCache}

func buildCache(d *Decorator) {
	d.pointer = true
	d.details = []string{"Errors and panics are not remembered. Callers share what a cached pointer, slice or map refers to, and must not change it. Do not copy it after Wrap."}
	d.Option("TTL", durationType(), "TTL is how long a result is kept. Zero keeps it until it is evicted or cleared.")
	d.Option("MaxEntries", Int(), "MaxEntries bounds the results kept for each method. The default is 10,000.")
	d.Option("Scope", Func().Params(contextType()).String(), "Scope, if set, keeps apart the results of calls for which it differs, such as tenants'.")
	d.nonNegative("TTL")
	d.nonNegative("MaxEntries")

	if len(d.all) > 0 && !slices.ContainsFunc(d.all, func(m *Method) bool { return m.Cached }) {
		d.fail(d.Target.Pos, "no method of %s is marked for the cache kind; mark those that only read, with --cache or //decogen:cache", d.Target.Declared)
	}
	for _, m := range d.all {
		switch why := m.living(); {
		case m.Skipped["cache"] && m.Invalidates:
			d.note(m.Pos, "%s is excluded from cache, so it will not clear it", m.Label)
		case m.Skipped["cache"]:
		case m.Invalidates:
			m.Body(Defer().Add(d.Opt("Clear")).Call().Comment("even a failed write may have had its effect"), m.Forward())
		case !m.Cached:
			m.PassThrough("it is not marked for caching")
		case len(m.values()) == 0:
			uncached(m, "it has no result to keep")
		case why != "":
			uncached(m, why+", which callers cannot share")
		default:
			cached(m)
		}
	}
	d.options = append(d.options, Empty())
	d.Option("state", Id("decogenCacheState"), "")

	stats := d.s.publicName("", "CacheStats")
	d.Declare(d.optionsMethod("Clear", "forgets every result, those still being loaded too.").Params().Block(Id("o").Dot("state").Dot("forget").Call()))
	d.Declare(doc(stats+" holds the figures of all cached methods together."), Type().Id(stats).Struct(
		Id("Hits").Uint64(), Id("Misses").Uint64(), Id("Entries").Int(),
	))
	d.Declare(d.optionsMethod("Stats", "returns the figures so far.").Params().Id(stats).Block(Return(Id(stats).Call(Id("o").Dot("state").Dot("read").Call()))))
}

func uncached(m *Method, reason string) {
	m.PassThrough(reason)
	m.d.note(m.Pos, "%s is not cached: %s", m.Label, reason)
}

func cached(m *Method) {
	d := m.d
	for _, v := range withoutContexts(m.Params) {
		if what := shape.Consumed(v.Go, d.Target.Package); what != "" {
			uncached(m, v.Name+" "+what+", which a hit would leave unused")
			return
		}
	}
	keyType, key := cacheKey(m)

	// What is kept is every result but an error of type error.
	kept := m.Results
	if m.ReturnsError {
		kept = m.values()
	}
	valueType := id(kept[0].Type)
	if len(kept) > 1 {
		valueType = cacheStruct(m, "Value", each(kept, structField))
	}
	cache := m.field("Cache", Id("decogenCache").Types(keyType, valueType),
		Id("decogenNewCache").Types(keyType, valueType).Call(Op("&").Id("o").Dot("state"), Id("o").Dot("TTL"), Id("o").Dot("MaxEntries"), Id("o").Dot("Scope")))
	get := func(load Code) Code {
		return cache.Dot(map[bool]string{true: "get", false: "wait"}[m.ReturnsError]).Call(m.Ctx(), key, load)
	}

	if len(kept) == 1 {
		loaded := []Code{m.Call()}
		if !m.ReturnsError {
			loaded = append(loaded, Nil())
		}
		m.Body(Return(get(Func().Params().Params(valueType, Error()).Block(Return(loaded...)))))
		return
	}
	got, outcome := []Code{Id("value")}, each(kept, func(v *model.Var) Code { return Id("value").Dot(v.Name) })
	failure := Nil()
	if m.ReturnsError {
		got, outcome, failure = append(got, m.err()), append(outcome, m.err()), m.err()
	} else if m.Error != nil {
		failure = Id("decogenFailure").Call(Id("value").Dot(m.Error.Name))
	}
	err := Id("_")
	if m.ReturnsError {
		err = m.err()
	}
	m.Body(
		List(got...).Op(":=").Add(get(Func().Params().Params(Id("value").Add(valueType), err.Error()).Block(
			List(outcome...).Op("=").Add(m.Call()),
			Return(Id("value"), failure),
		))),
		Return(outcome...),
	)
}

// cacheKey writes the type and value of m's key: the arguments that == can
// compare, and what the user's key function makes of the rest.
func cacheKey(m *Method) (typ, value *Statement) {
	var plain []*model.Var
	var rest []string
	used := names.Scope{}
	for _, v := range m.Params {
		used[v.Name] = true
		if shape.ByValue(v.Go) {
			plain = append(plain, v)
		} else if v != m.Context {
			rest = append(rest, v.Name)
		}
	}
	fields, values := each(plain, structField), idents(plain)
	if len(rest) > 0 {
		option := m.stem + "Key"
		m.d.Option(option, Func().Params(declarations(m.Params, true)...).String(),
			option+" stands for "+strings.Join(rest, " and ")+" in the key of "+m.Name+", since == cannot compare such a value. It is required.")
		m.d.require(option)
		fields, values = append(fields, Id(used.Take("key")).String()), append(values, m.d.Opt(option).Call(m.args()...))
	}
	typ = cacheStruct(m, "Key", fields)
	return typ, typ.Clone().Values(values...)
}

// cacheStruct declares a struct type for m, and writes it.
func cacheStruct(m *Method, suffix string, fields []Code) *Statement {
	s := m.d.s
	name := s.privateName(m.stem + suffix)
	m.helpers = append(m.helpers, Type().Add(s.generic(name)).Struct(fields...))
	return s.instance(name)
}

func structField(v *model.Var) Code { return Id(v.Name).Add(id(v.Type)) }
