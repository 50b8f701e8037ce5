//go:build ignore

package support

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/maypok86/otter/v2"
)

// decogenTable holds results by key. Otter bounds it. Expiry is done here,
// since otter's takes a goroutine; and so is loading, since otter's would fail
// every waiting caller with the first one's cancellation.
type decogenTable[K comparable, V any] struct {
	state   *decogenCacheState
	ttl     time.Duration
	store   *otter.Cache[K, decogenEntry[V]]
	loading sync.Map // a key within its era, to *decogenLoad[V]
}

type decogenEntry[V any] struct {
	value  V
	era    uint64
	stored time.Duration
}

// decogenLoad is a call in flight, which others with the same key wait for.
type decogenLoad[V any] struct {
	done   context.Context
	value  V
	err    error
	shared bool // the outcome holds for them too
}

func decogenNewTable[K comparable, V any](state *decogenCacheState, ttl time.Duration, maxEntries int) *decogenTable[K, V] {
	store := otter.Must(&otter.Options[K, decogenEntry[V]]{
		MaximumSize: cmp.Or(maxEntries, 10_000),
		Executor:    func(task func()) { task() }, // start no goroutine
	})
	state.mu.Lock()
	defer state.mu.Unlock()
	state.stores = append(state.stores, store)
	return &decogenTable[K, V]{state: state, ttl: ttl, store: store}
}

func (t *decogenTable[K, V]) get(ctx context.Context, key K, load func() (V, error), canFail bool) (V, error) {
	if entry, ok := t.store.GetIfPresent(key); ok && entry.era == t.state.era.Load() && (t.ttl == 0 || decogenNow()-entry.stored < t.ttl) {
		t.state.hits.Add(1)
		return entry.value, nil
	}
	t.state.misses.Add(1)
	if same := key; same != key { // a NaN: the key could never be found, or removed
		return load()
	}
	return t.miss(decogenContext(ctx), key, load, canFail)
}

// miss waits for the call in flight for key, or makes it. If the caller who
// was making it gives up or panics, one who waited takes over.
func (t *decogenTable[K, V]) miss(ctx context.Context, key K, load func() (V, error), canFail bool) (zero V, _ error) {
	var cancelled <-chan struct{}
	if canFail {
		cancelled = ctx.Done()
	}
	era, asked := t.state.era.Load(), decogenNow()
	done, finish := context.WithCancel(context.Background())
	defer finish()
	mine, flight := &decogenLoad[V]{done: done}, decogenKeyIn[uint64, K]{era, key}
	for {
		found, busy := t.loading.LoadOrStore(flight, mine)
		if !busy {
			break
		}
		other := found.(*decogenLoad[V])
		select {
		case <-other.done.Done():
			if other.shared {
				return other.value, other.err
			}
		case <-cancelled:
			return zero, ctx.Err()
		}
	}
	defer t.loading.Delete(flight)

	// Another call may have ended between the look-up and here.
	if entry, ok := t.store.GetIfPresent(key); ok && entry.era == era && (t.ttl == 0 || asked-entry.stored < t.ttl) {
		mine.value, mine.shared = entry.value, true
		return entry.value, nil
	}
	mine.value, mine.err = load()
	mine.shared = ctx.Err() == nil || canFail && mine.err == nil
	if mine.shared && mine.err == nil && era == t.state.era.Load() {
		t.store.Set(key, decogenEntry[V]{mine.value, era, decogenNow()})
	}
	return mine.value, mine.err
}
