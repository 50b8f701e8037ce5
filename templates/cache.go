package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

// The cache kind is in several files. This one has its options, and decides what each method
// does. cacheread.go and cachekey.go write the cached methods, cachewrite.go the writes, and
// cacheentity.go what either is about. cachetx.go asks about transactions that it cannot see.

var cacheKind = Kind{
	Name:     "cache",
	Summary:  "remembers the results of the methods marked for it",
	Build:    buildCache,
	Controls: true,
	Guards:   true,
	Follows:  scaffold.FollowAll,
}

func buildCache(d *Decorator) {
	d.ByPointer()
	d.Details("Errors and panics are not remembered. " +
		"Callers share what a cached pointer, slice or map refers to, and must not change it. Do not copy it after Wrap.")
	d.Option("TTL", code.Duration(), "TTL is how long a result is kept. Zero keeps it until it is evicted or cleared.")
	d.Option("SignalTTL", code.Duration(),
		`SignalTTL, if set, is how long a declared signal, such as "not found", is kept. Every write evicts those.`)
	d.Option("MaxEntries", Int(), "MaxEntries bounds the results kept for each method. The default is 10,000.")
	d.Option("Scope", Func().Params(code.Context()).String(),
		"Scope, if set, keeps apart the results of calls for which it differs, such as tenants'.")
	d.Option("Fresh", Func().Params(code.Context()).Bool(),
		"Fresh, if set, picks the calls that skip the cache, and any load in flight, and store what they get.")
	d.Option("Announce", Func().Params(Id("ctx").Add(code.Context()), Id("message").String()),
		"Announce, if set, is called after each write, or once after its transaction, "+
			"to publish a message for the Apply of other replicas. Its context is never cancelled.")
	d.OfferInTransaction()
	d.NonNegative("TTL")
	d.NonNegative("SignalTTL")
	d.NonNegative("MaxEntries")
	d.AddLink()
	if d.Follows() {
		d.OwnField("mark", Uint64(), cacheState(d, "Mark"))
	}
	if own := d.Target.Methods; len(own) > 0 && !slices.ContainsFunc(own, func(m *model.Method) bool { return m.Cached }) {
		d.Errorf(d.Target.Pos, "no method of %s is marked for the cache kind; "+
			"mark those that only read, with --cache or //decogen:cache", d.Target.Declared)
	}

	var reads, writes []*Method
	for _, m := range d.All() {
		settle, since := settleAtEnd(m)
		switch {
		case m.Invalidates: // --only and --skip never drop an eviction that is marked
			if len(m.Entities) > 0 && settle != nil { // or else it clears everything anyway
				m.Body(settle())
			}
			evictAfter(m)
			writes = append(writes, m)
		case settle != nil:
			m.Remark(settleRemark(d, since))
			m.Body(settle(), m.Forward())
			if m.Cached && !m.Followed() && !m.Skipped["cache"] {
				cacheKeyOption(m, false)
			}
		case m.Skipped["cache"]:
		case m.Followed():
			m.PassThrough("a followed value is never served from the cache")
		case !m.Cached:
			m.PassThrough(whyUnmarkedPasses(m))
		case canCache(m):
			serveFromCache(m)
			reads = append(reads, m)
		}
	}
	askUnseenEnds(d)
	explainEntities(d, reads, writes)
	explainUnmarkedWrites(writes)
	declareTTLOptions(d, reads)
	d.Options(Empty())
	d.Option("state", d.Support("decocache.State"), "")
	if len(reads) > 0 {
		declareNewTable(d)
	}
	declareEvictions(d)
	declareCacheStats(d)
}

// cacheState writes a call of a method of the decocache.State, for the body of a method.
func cacheState(d *Decorator, method string, args ...Code) *Statement {
	return d.Opt("state").Dot(method).Call(args...)
}

// canCache reports whether a hit on m would be right. If not, m passes through.
func canCache(m *Method) bool {
	reason := treat(m).keep
	switch {
	case len(m.Values()) == 0:
		m.PassThrough("it has no result to keep")
		m.Decorator().Notef(m.Pos, "%s is not cached: it has no result to keep", m.Label)
		return false
	case m.PassThroughUnlessForced(reason):
		cacheKeyOption(m, false) // a program may set it
		m.Decorator().Askf(m.Pos, "%s is not cached: %s; settle it with --skip cache:%s, or --force", m.Label, reason, m.Key)
		return false
	}
	return true
}

func declareCacheStats(d *Decorator) {
	stats := d.PublicName("", "CacheStats")
	d.Declare(code.Doc(stats+" holds the figures of all cached methods together."), Type().Id(stats).Struct(
		Id("Hits").Uint64(), Id("Misses").Uint64(), Id("Entries").Int(),
	))
	d.Declare(d.OptionsMethod("Stats", "returns the figures so far.").Params().Id(stats).Block(
		code.Src("return $(o.state.Read())", Id(stats)),
	))
}

// explainUnmarkedWrites says why a write that has no mark empties the cache, and how to spare it that.
func explainUnmarkedWrites(writes []*Method) {
	for _, m := range writes {
		if m.Unmarked {
			m.Remark("clears it, since it may write; if it changes no cached result, add --skip cache:" + m.Key)
		}
	}
}

// whyUnmarkedPasses returns the reason why the cache leaves alone a method without a mark. One
// that may write probably lacks its mark, and then leaves old results in the cache.
func whyUnmarkedPasses(m *Method) string {
	mayWrite := m.Role == model.Write || m.Role == model.Idempotent
	if mayWrite && m.Decorator().Target.Edition.PointsOutUnmarkedWrites {
		reason := "it may write, but evicts nothing; if it changes a cached result, mark it with --invalidate " + m.Key
		if len(m.Decorator().Target.Entities) > 0 {
			reason += ", and give it an --entity so that it does not empty the whole cache"
		}
		return reason
	}
	return "it is not marked for caching"
}
