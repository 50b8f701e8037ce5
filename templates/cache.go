package templates

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var cacheKind = Kind{Name: "cache", Summary: "remembers the results of the methods marked for it", Build: buildCache, Controls: true, Follows: scaffold.FollowAll, Guards: true}

func buildCache(d *Decorator) {
	d.ByPointer()
	d.Details("Errors and panics are not remembered. Callers share what a cached pointer, slice or map refers to, and must not change it. Do not copy it after Wrap.")
	d.Option("TTL", code.Duration(), "TTL is how long a result is kept. Zero keeps it until it is evicted or cleared.")
	d.Option("MaxEntries", Int(), "MaxEntries bounds the results kept for each method. The default is 10,000.")
	d.Option("Scope", Func().Params(code.Context()).String(), "Scope, if set, keeps apart the results of calls for which it differs, such as tenants'.")
	d.OfferInTransaction()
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
		// --only and --skip never drop a clearing.
		case m.Invalidates:
			m.Remark("clears it")
			m.Body(m.AtEnd(Op("&").Add(d.Opt("state")))...)
			m.Body(Defer().Add(state("Wrote")).Comment("even a failed write may have had its effect"), m.Forward())
		case m.OnFollowed() && m.Role == model.End:
			m.Remark("clears it, if there was a write since the value was handed out")
			m.Body(Defer().Add(state("Settle", d.Ref("mark"))), m.Forward())
		case slices.ContainsFunc(m.Params, handsOut):
			m.Remark("clears it, if there was a write during the call")
			m.Body(Defer().Add(state("Settle", state("Mark"))), m.Forward())
			if m.Cached && !m.Followed() && !m.Skipped["cache"] {
				cacheKeyOption(m, false)
			}
		case m.Skipped["cache"]:
		case m.Followed():
			m.PassThrough("a followed value is never served from the cache")
		case !m.Cached:
			m.PassThrough("it is not marked for caching")
		default:
			cacheMarked(m)
		}
	}
	askUnseenEnds(d)
	d.Options(Empty())
	d.Option("state", d.Support("decocache.State"), "")

	stats := d.PublicName("", "CacheStats")
	d.Declare(d.OptionsMethod("Clear", "forgets every result, those still being loaded too.").Params().Block(Id("o").Dot("state").Dot("Clear").Call()))
	d.Declare(code.Doc(stats+" holds the figures of all cached methods together."), Type().Id(stats).Struct(
		Id("Hits").Uint64(), Id("Misses").Uint64(), Id("Entries").Int(),
	))
	d.Declare(d.OptionsMethod("Stats", "returns the figures so far.").Params().Id(stats).Block(Return(Id(stats).Call(Id("o").Dot("state").Dot("Read").Call()))))
}

// handsOut reports whether v is a function that runs in a transaction, or is given a followed value.
func handsOut(v *model.Var) bool {
	f := v.Item().Func
	return v.Transactional || f != nil && slices.ContainsFunc(f.Params, func(p *model.Var) bool { return p.Follows != nil })
}

// cacheMarked caches m, unless a hit would be wrong.
func cacheMarked(m *Method) {
	reason := treat(m).keep
	switch {
	case len(m.Values()) == 0:
		m.PassThrough("it has no result to keep")
		m.Decorator().Notef(m.Pos, "%s is not cached: it has no result to keep", m.Label)
	case m.Excused(reason):
		cacheKeyOption(m, false) // a program may set it
		m.Decorator().Askf(m.Pos, "%s is not cached: %s; settle it with --skip cache:%s, or --force", m.Label, reason, m.Key)
	default:
		cached(m)
	}
}

func cached(m *Method) {
	d := m.Decorator()
	var past []Code
	if m.OnFollowed() { // it may be inside a transaction, or show another's data
		past = append(past, d.Ref("mark").Op("!=").Lit(0))
	}
	if inside := m.Inside(); inside != nil {
		past = append(past, inside)
	}
	if len(past) > 0 {
		m.Body(m.ForwardIf(code.Either(past...), Comment("nothing is served or kept here")))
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
		if _, slice := kept[0].Go.Underlying().(*types.Slice); slice && m.Interface().Receiver.Answers && m.ReturnsError { // as io/fs promises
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
