//go:build ignore

package decocache

import (
	"cmp"
	"context"
	"hash/maphash"
	"reflect"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/decogen"
)

// A Table holds the results of one method, by the hashes of their keys. It is safe for concurrent use.
//
// Otter bounds it. Expiry is done here, since otter's takes a goroutine; and so is loading, since
// otter's would fail every waiting caller with the first one's cancellation.
type Table struct {
	entries            entries // added to only under state.mu
	keySeed, scopeSeed maphash.Seed
	state              *State
	options            Options
	member             *member            // of the state's index
	flights            map[uint64]*flight // the newest load in flight for each hash; under state.mu

	id                         idFinder // of its values
	resultSweeps, signalSweeps pace
}

// NewTable returns an empty Table, from which state evicts.
func NewTable(state *State, options Options) *Table {
	t := &Table{state: state, options: options, keySeed: maphash.MakeSeed(), scopeSeed: maphash.MakeSeed(), flights: map[uint64]*flight{}}
	t.member = state.enroll(t)
	var linked *index // otter is faster if it need not tell of each entry that goes
	if options.HasEntities || options.SignalTTL > 0 {
		linked = t.member.index
	}
	t.entries = newEntries(cmp.Or(options.MaxEntries, 10_000), linked)
	return t
}

// A request is one call of a cached method. Its functions stand for all that depends on types.
// Nothing that it points to may be kept, or those functions would be put on the heap.
type request struct {
	*loader
	hash   uint64 // of the key and the scope
	hasNaN bool   // the key is not equal to itself, and so could never be found
	fresh  bool   // Options.Fresh has picked it

	matches func(other item, scope string) bool // other has this key
	newItem func(scope string) item             // with this key, and no value yet
}

// A loader is what a caller brings for the case that its result is not stored.
type loader struct {
	about      func() Entities // or nil
	loadResult func(into item) outcome
	loadValue  func(into item) error // in place of loadResult, if every error is a failure
	canGiveUp  bool                  // the call can return the error of its context
}

func (l *loader) load(into item) outcome {
	if l.loadResult != nil {
		return l.loadResult(into)
	}
	err := l.loadValue(into)
	return outcome{err: err, marked: err}
}

// An outcome is a [Result] without its type.
type outcome struct {
	err, marked error // Result.Err and Result.Outcome
	about       Entities
	value       reflect.Value
	isNil       bool
}

// An origin says where a caller's result came from.
type origin = decogen.Events

const (
	hit    = decogen.CacheHit    // it was stored
	miss   = decogen.CacheMiss   // the caller loaded it
	shared = decogen.CacheShared // the caller waited for another's load
)

func (t *Table) needsContext() bool {
	return t.options.Scope != nil || t.options.Fresh != nil || t.isWatched()
}

// isWatched reports whether a layer above wants to know where each result came from.
func (t *Table) isWatched() bool { return t.options.Link != nil && t.options.Link.Active() }

// get returns the item that has the result of r, or nil if the caller has given up.
func (t *Table) get(ctx context.Context, r *request) (found item, err error) {
	ctx = decogen.Context(ctx)
	var report decogen.Report
	if t.isWatched() {
		report.Open(ctx, t.options.Link, t.options.Method)
		defer report.Close()
	}
	report.Events = miss // in case the load panics
	r.fresh = t.options.Fresh != nil && t.options.Fresh(ctx)
	var scope string
	if t.options.Scope != nil {
		scope = t.options.Scope(ctx)
		r.hash ^= maphash.String(t.scopeSeed, scope)
	}
	if !r.fresh {
		first, _ := t.entries.GetIfPresent(r.hash)
		if found, err = r.findFrom(&first, scope); found != nil {
			t.state.hits.add()
			report.Events = hit
			return found, err
		}
	}
	t.state.misses.Add(1)
	if r.hasNaN {
		found = r.newItem(scope)
		return found, r.load(found).err
	}
	found, report.Events, err = t.miss(ctx, r, scope)
	return found, err
}

// findFrom returns the result of r, if it is among the entries that have one hash. If there are
// none, first is the zero entry.
func (r *request) findFrom(first *entry, scope string) (item, error) {
	for e := first; e != nil && e.item != nil; e = e.next() {
		if r.matches(e.item, scope) && !e.expired() {
			return e.item, e.err()
		}
	}
	return nil, nil
}

// peek returns the first entry of hash, or the zero entry, and does not count as a use of it.
func (t *Table) peek(hash uint64) entry {
	found, _ := t.entries.GetEntryQuietly(hash)
	return found.Value
}

// An ending says how a load ended.
type ending int

const (
	abandoned ending = iota // its caller gave up, or it panicked: that says nothing of what others would get
	succeeded
	signalled // with an error that is an answer, such as "not found"
	failed
)

// endingOf judges a result. Only what has succeeded or signalled is ever stored.
func endingOf(ctx context.Context, result outcome, canGiveUp bool) ending {
	// A method that cannot return the error of its context may have been cut short unseen.
	surelySucceeded := result.marked == nil && canGiveUp
	switch {
	case ctx.Err() != nil && !surelySucceeded:
		return abandoned
	case result.marked == nil:
		return succeeded
	case decogen.Fault(result.marked) == nil:
		return signalled
	}
	return failed
}

// store replaces the entry for the key of r with an answer that has just been loaded. If that
// is not to be kept, the old entry goes all the same. state.mu is held.
func (t *Table) store(r *request, scope string, f *flight, got *landing, outdated bool) {
	ttl := t.options.TTL
	keep := !outdated && ttl >= 0
	if got.end == signalled {
		ttl = t.options.SignalTTL
		keep = keep && ttl > 0
	}
	if !keep {
		t.entries.Invalidate(r.hash)
		return
	}
	expires := t.state.doubts.endFor(got.about, f.startTime)
	if ttl > 0 {
		if stored := now(); expires == 0 || ttl < time.Duration(expires-stored) {
			expires = stored.plus(ttl)
		}
	}
	var about Entities
	if t.options.HasEntities || got.end == signalled {
		about = got.about
	}
	e := entry{item: got.item, expires: expires}
	old := t.set(r.hash, e, got.err, about, nil)
	if others := t.copyOthers(&old, r, scope); others != nil {
		t.set(r.hash, e, got.err, about, others)
	}
}

// set stores e, with what it needs of an extra. It returns what that replaces, or the zero entry.
func (t *Table) set(hash uint64, e entry, signal error, about Entities, next *entry) entry {
	if links := t.member.index.add(t.member, hash, about); len(links) > 0 || next != nil {
		e.extra = &extra{signal: signal, links: links, next: next}
	}
	if old, isNew := t.entries.Set(hash, e); !isNew {
		return old
	}
	return entry{}
}

// copyOthers returns those of the replaced entries that are for another key than that of r, which
// are seldom any. They get new links, since the old ones have been removed.
func (t *Table) copyOthers(replaced *entry, r *request, scope string) (others *entry) {
	for e := replaced; e != nil && e.item != nil; e = e.next() {
		if !r.matches(e.item, scope) && !e.expired() {
			links := t.member.index.add(t.member, r.hash, e.about())
			others = &entry{e.item, e.expires, &extra{signal: e.err(), links: links, next: others}}
		}
	}
	return others
}

// sweep removes expired entries. Otter admits by frequency, so the dead would otherwise
// keep the living out.
func (t *Table) sweep() {
	if t.resultSweeps.isDue(t.options.TTL) {
		for hash, e := range t.entries.All() {
			if e.expired() {
				t.entries.Invalidate(hash)
			}
		}
	}
	// Signals tend to live far shorter, which is no reason to look at every result as often.
	if t.signalSweeps.isDue(t.options.SignalTTL) {
		for _, p := range t.member.index.find(unknown) {
			if p.member != t.member {
				continue
			}
			if e := t.peek(p.hash); e.expired() {
				t.entries.Invalidate(p.hash)
			}
		}
	}
}

// A pace lets something happen at most four times in a TTL.
type pace struct{ last atomic.Int64 }

func (p *pace) isDue(ttl time.Duration) bool {
	if ttl <= 0 {
		return false
	}
	now, last := decogen.Now(), p.last.Load()
	return (last == 0 || now-time.Duration(last) >= ttl/4) && p.last.CompareAndSwap(last, int64(now))
}
