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

// A table holds results by key. Otter bounds it. Expiry is done here, since
// otter's takes a goroutine; and so is loading, since otter's would fail every
// waiting caller with the first one's cancellation.
type table[K comparable, V any] struct {
	state   *State
	ttl     time.Duration
	entries *otter.Cache[K, entry[V]]
	store   store        // entries again, for the State to point to
	swept   atomic.Int64 // when dead entries were last removed
	flights flights[keyIn[uint64, K], V]
}

type entry[V any] struct {
	value  V
	era    uint64
	stored time.Duration
}

func newTable[K comparable, V any](state *State, ttl time.Duration, maxEntries int) *table[K, V] {
	entries := otter.Must(&otter.Options[K, entry[V]]{
		MaximumSize: cmp.Or(maxEntries, 10_000),
		Executor:    func(task func()) { task() }, // start no goroutine
	})
	t := &table[K, V]{state: state, ttl: ttl, entries: entries, store: entries}
	t.swept.Store(int64(decogen.Now()))
	state.add(&t.store)
	return t
}

func (t *table[K, V]) get(ctx context.Context, key K, load func() (V, error), canFail bool) (V, error) {
	if e, ok := t.entries.GetIfPresent(key); ok && e.era == t.state.era.Load() && (t.ttl == 0 || decogen.Now()-e.stored < t.ttl) {
		t.state.hits.Add(1)
		return e.value, nil
	}
	t.state.misses.Add(1)
	if same := key; same != key { // a NaN: the key could never be found, or removed
		return load()
	}
	return t.miss(decogen.Context(ctx), key, load, canFail)
}

// miss waits for the call in flight for key, or makes it.
func (t *table[K, V]) miss(ctx context.Context, key K, load func() (V, error), canFail bool) (V, error) {
	era, asked := t.state.era.Load(), decogen.Now()
	flight := keyIn[uint64, K]{era, key}
	got := t.flights.join(ctx, flight, canFail)
	if !got.lead {
		return got.value, got.err
	}
	var holds func(*waiter[V]) bool // for nobody, if the call panics
	defer func() { t.flights.land(flight, outcome[V]{value: got.value, err: got.err}, holds) }()

	// Another call may have ended between the look-up and here.
	if e, ok := t.entries.GetIfPresent(key); ok && e.era == era && (t.ttl == 0 || asked-e.stored < t.ttl) {
		got.value, holds = e.value, everyone[V]
		return e.value, nil
	}
	switch got.value, got.err = load(); {
	case got.err == nil && (canFail || ctx.Err() == nil):
		if holds = everyone[V]; era == t.state.era.Load() {
			t.sweep()
			t.entries.Set(key, entry[V]{got.value, era, decogen.Now()})
		}
	case ctx.Err() == nil:
		// No error says for sure that it has nothing to do with the deadline.
		deadline, _ := ctx.Deadline()
		holds = func(w *waiter[V]) bool { return !later(w.deadline, deadline) }
	}
	return got.value, got.err
}

// sweep removes expired entries, four times in a TTL at most. Otter admits by
// frequency, so the dead would otherwise keep the living out.
func (t *table[K, V]) sweep() {
	now, last := decogen.Now(), t.swept.Load()
	if t.ttl == 0 || now-time.Duration(last) < t.ttl/4 || !t.swept.CompareAndSwap(last, int64(now)) {
		return
	}
	for key, e := range t.entries.All() {
		if now-e.stored >= t.ttl {
			t.entries.Invalidate(key)
		}
	}
}
