//go:build ignore

package decocache

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/decogen/decogen/support/decogen"
)

// A table holds results by key. Otter bounds it. Expiry is done here, since otter's takes a
// goroutine; and so is loading, since otter's would fail every waiting caller with the
// first one's cancellation.
type table[K comparable, V any] struct {
	entries *otter.Cache[K, entry[K, V]] // added to only under state.mu
	state   *State
	options Options
	index   *index[K]          // of the entries that have links
	flights map[K][]*flight[V] // the loads in flight, oldest first; under state.mu
	self    evictor            // for the State to point to

	resultSweeps, signalSweeps pace
}

type entry[K comparable, V any] struct {
	value   V
	expires time.Duration // by decogen.Now; zero means never
	extra   *extra[K]     // nil for most results without entities, which keeps them small
}

type extra[K comparable] struct {
	signal error
	links  []link[K]
}

// expired subtracts, which is right even if a very long TTL has made expires wrap around.
func (e *entry[K, V]) expired() bool { return e.expires != 0 && decogen.Now()-e.expires >= 0 }

func (e *entry[K, V]) err() error {
	if e.extra == nil {
		return nil
	}
	return e.extra.signal
}

func newTable[K comparable, V any](state *State, options Options) *table[K, V] {
	t := &table[K, V]{state: state, options: options, index: &index[K]{}, flights: map[K][]*flight[V]{}}
	settings := &otter.Options[K, entry[K, V]]{
		MaximumSize: cmp.Or(options.MaxEntries, 10_000),
		Executor:    func(task func()) { task() }, // start no goroutine
	}
	if index := t.index; options.HasEntities || options.SignalTTL > 0 {
		// OnAtomicDeletion would be too early: the entry can still be read then, so a write
		// must still find it.
		settings.OnDeletion = func(deleted otter.DeletionEvent[K, entry[K, V]]) {
			if extra := deleted.Value.extra; extra != nil {
				index.remove(extra.links)
			}
		}
	}
	t.entries, t.self = otter.Must(settings), t
	state.add(&t.self)
	return t
}

func (t *table[K, V]) get(ctx context.Context, key K, call *call[V]) (V, origin, error) {
	if !call.fresh {
		if e, ok := t.entries.GetIfPresent(key); ok && !e.expired() {
			t.state.hits.add()
			return e.value, hit, e.err()
		}
	}
	t.state.misses.Add(1)
	if same := key; same != key { // a NaN: the key could never be found, or removed
		result := call.load()
		return result.Value, miss, result.Err
	}
	return t.miss(ctx, key, call)
}

// An ending says how a load ended.
type ending int

const (
	succeeded ending = iota
	signalled        // with an error that is an answer, such as "not found"
	failed
	abandoned // its caller gave up, or it panicked: that says nothing of what others would get
)

// endingOf judges a result. Only what has succeeded or signalled is ever stored.
func endingOf[V any](ctx context.Context, result Result[V], canGiveUp bool) ending {
	// A method that cannot return the error of its context may have been cut short unseen.
	surelySucceeded := result.Outcome == nil && canGiveUp
	switch {
	case ctx.Err() != nil && !surelySucceeded:
		return abandoned
	case result.Outcome == nil:
		return succeeded
	case decogen.Fault(result.Outcome) == nil:
		return signalled
	}
	return failed
}

// store replaces the entry for key with an answer that has just been loaded. If that is
// not to be kept, the old entry goes all the same. state.mu is held.
func (t *table[K, V]) store(key K, result Result[V], end ending, outdated bool) {
	ttl := t.options.TTL
	keep := !outdated && ttl >= 0
	if end == signalled {
		ttl = t.options.SignalTTL
		keep = keep && ttl > 0
	}
	if !keep {
		t.entries.Invalidate(key)
		return
	}
	e := entry[K, V]{value: result.Value}
	if ttl > 0 {
		e.expires = cmp.Or(decogen.Now()+ttl, 1)
	}
	if t.options.HasEntities || end == signalled {
		e.extra = &extra[K]{signal: result.Err, links: t.index.add(key, result.About)}
	}
	t.entries.Set(key, e)
}

// evict removes the entries that a write with those entities covers. state.mu is held.
func (t *table[K, V]) evict(about Entities) {
	if t.size() == 0 {
		return
	}
	if !t.options.HasEntities || about.isUnknown() {
		t.entries.InvalidateAll()
		return
	}
	keys := t.index.appendKeys(make([]K, 0, 1), unknown)
	for _, entity := range about {
		keys = t.index.appendKeys(keys, entity)
	}
	for _, key := range keys {
		t.entries.Invalidate(key)
	}
}

func (t *table[K, V]) size() int { return t.entries.EstimatedSize() }

// sweep removes expired entries. Otter admits by frequency, so the dead would otherwise
// keep the living out.
func (t *table[K, V]) sweep() {
	if t.resultSweeps.isDue(t.options.TTL) {
		for key, e := range t.entries.All() {
			if e.expired() {
				t.entries.Invalidate(key)
			}
		}
	}
	// Signals tend to live far shorter, which is no reason to look at every result as often.
	if t.signalSweeps.isDue(t.options.SignalTTL) {
		for _, key := range t.index.appendKeys(nil, unknown) {
			if found, ok := t.entries.GetEntryQuietly(key); ok && found.Value.expired() {
				t.entries.Invalidate(key)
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
