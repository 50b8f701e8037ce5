package templates

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var cacheKind = Kind{Name: "cache", Summary: "remembers the results of the methods marked for it", Build: buildCache, Follows: scaffold.FollowAll, Guards: true}

func buildCache(d *Decorator) {
	d.ByPointer()
	d.Details("Errors and panics are not remembered. Callers share what a cached pointer, slice or map refers to, and must not change it. Do not copy it after Wrap.")
	d.Option("TTL", code.Duration(), "TTL is how long a result is kept. Zero keeps it until it is evicted or cleared.")
	d.Option("MaxEntries", Int(), "MaxEntries bounds the results kept for each method. The default is 10,000.")
	d.Option("Scope", Func().Params(code.Context()).String(), "Scope, if set, keeps apart the results of calls for which it differs, such as tenants'.")
	d.NonNegative("TTL")
	d.NonNegative("MaxEntries")
	state := func(method string, args ...Code) *Statement { return d.Opt("state").Dot(method).Call(args...) }
	if d.Follows() {
		d.OwnField("mark", Uint64(), state("Mark"))
	}

	if own := d.Target.Methods; len(own) > 0 && !slices.ContainsFunc(own, func(m *model.Method) bool { return m.Cached }) {
		d.Errorf(d.Target.Pos, "no method of %s is marked for the cache kind; mark those that only read, with --cache or //decogen:cache", d.Target.Declared)
	}
	for _, m := range d.All() {
		switch {
		case m.Skipped["cache"] && m.Invalidates:
			d.Notef(m.Pos, "%s is excluded from cache, so it will not clear it", m.Label)
		case m.Skipped["cache"]:
		case m.Invalidates:
			m.Remark("clears it")
			m.Body(Defer().Add(state("Wrote")).Comment("even a failed write may have had its effect"), m.Forward())
		case m.OnFollowed() && m.Ends:
			m.Remark("clears it, if there was a write since the value was handed out")
			m.Body(Defer().Add(state("Settle", d.Ref("mark"))), m.Forward())
		case d.Follows() && slices.ContainsFunc(m.Params, handsOut):
			m.Remark("clears it, if there was a write during the call")
			m.Body(Defer().Add(state("Settle", state("Mark"))), m.Forward())
			if m.Cached && !m.Followed() {
				cacheKeyOption(m, false)
			}
		case m.Followed():
			m.PassThrough("a followed value is never served from the cache")
		case !m.Cached:
			m.PassThrough("it is not marked for caching")
		default:
			cacheMarked(m)
		}
	}
	d.Options(Empty())
	d.Option("state", d.Support("decocache.State"), "")

	stats := d.PublicName("", "CacheStats")
	d.Declare(d.OptionsMethod("Clear", "forgets every result, those still being loaded too.").Params().Block(Id("o").Dot("state").Dot("Clear").Call()))
	d.Declare(code.Doc(stats+" holds the figures of all cached methods together."), Type().Id(stats).Struct(
		Id("Hits").Uint64(), Id("Misses").Uint64(), Id("Entries").Int(),
	))
	d.Declare(d.OptionsMethod("Stats", "returns the figures so far.").Params().Id(stats).Block(Return(Id(stats).Call(Id("o").Dot("state").Dot("Read").Call()))))
}

// handsOut reports whether v is a function that is given a followed value.
func handsOut(v *model.Var) bool {
	f := v.Item().Func
	return f != nil && slices.ContainsFunc(f.Params, func(p *model.Var) bool { return p.Follows != nil })
}

// cacheMarked caches m, unless a judgement says that a hit would be wrong.
func cacheMarked(m *Method) {
	ofValues := cmp.Or(reasonIf(m.Lives != "" && !m.LivesHidden, m.Lives+", which callers cannot share"), reasonIf(m.UsesUp != "", m.UsesUp+", which a hit would leave unused"))
	reason := cmp.Or(ofValues,
		reasonIf(m.LivesHidden, m.Lives+", which callers cannot share"),
		reasonIf(m.CallsBack, "it takes a function, which a hit would leave uncalled"),
		reasonIf(m.Advances || m.Ends || m.ReadsStream, "a hit would leave its work undone"))
	switch {
	case len(m.Values()) == 0:
		reason = "it has no result to keep"
		m.PassThrough(reason)
	case !m.Excused(reason):
		cached(m)
		return
	case ofValues == "" || strings.HasSuffix(m.UsesUp, "visitor") || m.CallsBack: // a program may set it
		cacheKeyOption(m, false)
	}
	m.Decorator().Notef(m.Pos, "%s is not cached: %s", m.Label, reason)
}

func cached(m *Method) {
	d := m.Decorator()
	if m.OnFollowed() {
		m.Body(If(d.Ref("mark").Op("!=").Lit(0)).Block(Return(m.Call()).Comment("a followed value is never served from the cache")))
	}
	keyType, key := cacheKey(m)

	// What is kept is every result but an error of type error.
	kept := m.Results
	if m.ReturnsError {
		kept = m.Values()
	}
	valueType := code.Of(kept[0].Type)
	if len(kept) > 1 {
		valueType = cacheStruct(m, "Value", code.Each(kept, structField))
	}
	cache := m.Field("Cache", d.Support("decocache.Cache").Types(keyType, valueType),
		d.Support("decocache.New").Types(keyType, valueType).Call(Op("&").Id("o").Dot("state"), Id("o").Dot("TTL"), Id("o").Dot("MaxEntries"), Id("o").Dot("Scope")))
	get := func(load Code) Code {
		return cache.Dot(map[bool]string{true: "Get", false: "Wait"}[m.ReturnsError]).Call(m.Ctx(), key, load)
	}

	if len(kept) == 1 {
		loaded := []Code{m.Call()}
		if !m.ReturnsError {
			loaded = append(loaded, Nil())
		}
		result := get(Func().Params().Params(valueType, Error()).Block(Return(loaded...)))
		if _, slice := kept[0].Go.Underlying().(*types.Slice); slice && m.Answers && m.ReturnsError { // as io/fs promises
			result = d.Support("decocache.Copy").Call(result)
		}
		m.Body(Return(result))
		return
	}
	got, outcome := []Code{Id("value")}, code.Each(kept, func(v *model.Var) Code { return Id("value").Dot(v.Name) })
	err, failure := Id("_"), Nil()
	if m.ReturnsError {
		got, outcome, err, failure = append(got, m.Err()), append(outcome, m.Err()), m.Err(), m.Err()
	} else if m.Error != nil {
		failure = d.Support("Failure").Call(Id("value").Dot(m.Error.Name))
	}
	m.Body(
		List(got...).Op(":=").Add(get(Func().Params().Params(Id("value").Add(valueType), err.Error()).Block(
			List(outcome...).Op("=").Add(m.Call()),
			Return(Id("value"), failure),
		))),
		Return(outcome...),
	)
}
