//go:build ignore

package support

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/maypok86/otter/v2"
)

// decogenCacheState is what the caches of one options value share.
type decogenCacheState struct {
	// era counts the clearings. It is part of every key, so what a load from
	// an earlier era stores can never be found.
	era          atomic.Uint64
	hits, misses atomic.Uint64

	mu     sync.Mutex
	stores []decogenCacheStore
}

type decogenCacheStore interface {
	InvalidateAll()
	EstimatedSize() int
}

type decogenCacheCounts struct {
	Hits, Misses uint64
	Entries      int
}

func (s *decogenCacheState) forget() {
	s.era.Add(1)
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, store := range s.stores {
		store.InvalidateAll()
	}
}

func (s *decogenCacheState) read() decogenCacheCounts {
	counts := decogenCacheCounts{Hits: s.hits.Load(), Misses: s.misses.Load()}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, store := range s.stores {
		counts.Entries += store.EstimatedSize()
	}
	return counts
}

// decogenCache caches one method. Otter bounds it. Expiry is done here, since
// otter's takes a goroutine; and so is loading, since otter's would fail every
// waiting caller with the first one's cancellation.
type decogenCache[K comparable, V any] struct {
	state   *decogenCacheState
	ttl     time.Duration
	scope   func(context.Context) string
	store   *otter.Cache[decogenCacheKey[K], decogenCacheEntry[V]]
	loading sync.Map // decogenCacheKey[K] to *decogenLoad[V]
}

type decogenCacheKey[K comparable] struct {
	era   uint64
	scope string
	args  K
}

type decogenCacheEntry[V any] struct {
	value  V
	stored time.Duration
}

// decogenLoad is a call in flight, which others with the same key wait for.
type decogenLoad[V any] struct {
	done   context.Context
	value  V
	err    error
	shared bool // the outcome holds for them too
}

func decogenNewCache[K comparable, V any](state *decogenCacheState, ttl time.Duration, maxEntries int, scope func(context.Context) string) *decogenCache[K, V] {
	store := otter.Must(&otter.Options[decogenCacheKey[K], decogenCacheEntry[V]]{
		MaximumSize: cmp.Or(maxEntries, 10_000),
		Executor:    func(task func()) { task() }, // start no goroutine
	})
	state.mu.Lock()
	defer state.mu.Unlock()
	state.stores = append(state.stores, store)
	return &decogenCache[K, V]{state: state, ttl: ttl, scope: scope, store: store}
}

// get returns what is cached for args, or else what load returns.
func (c *decogenCache[K, V]) get(ctx context.Context, args K, load func() (V, error)) (V, error) {
	return c.fetch(decogenContext(ctx), args, load, true)
}

// wait is get for a method that cannot return the error of its context.
func (c *decogenCache[K, V]) wait(ctx context.Context, args K, load func() (V, error)) V {
	value, _ := c.fetch(decogenContext(ctx), args, load, false) // a failure is among the results in value
	return value
}

func (c *decogenCache[K, V]) fetch(ctx context.Context, args K, load func() (V, error), canFail bool) (V, error) {
	key := decogenCacheKey[K]{era: c.state.era.Load(), args: args}
	if c.scope != nil {
		key.scope = c.scope(ctx)
	}
	if entry, ok := c.store.GetIfPresent(key); ok && c.fresh(entry) {
		c.state.hits.Add(1)
		return entry.value, nil
	}
	c.state.misses.Add(1)
	if same := args; same != args { // a NaN: the key could never be found, or removed
		return load()
	}
	return c.miss(ctx, key, load, canFail)
}

func (c *decogenCache[K, V]) fresh(entry decogenCacheEntry[V]) bool {
	return c.ttl == 0 || decogenNow()-entry.stored < c.ttl
}

// miss waits for the call in flight for key, or makes it. If the caller who
// was making it gives up or panics, one who waited takes over.
func (c *decogenCache[K, V]) miss(ctx context.Context, key decogenCacheKey[K], load func() (V, error), canFail bool) (zero V, _ error) {
	var cancelled <-chan struct{}
	if canFail {
		cancelled = ctx.Done()
	}
	done, finish := context.WithCancel(context.Background())
	defer finish()
	mine := &decogenLoad[V]{done: done}
	for {
		found, busy := c.loading.LoadOrStore(key, mine)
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
	defer c.loading.Delete(key)

	if entry, ok := c.store.GetIfPresent(key); ok && c.fresh(entry) { // stored since we looked
		mine.value, mine.shared = entry.value, true
		return entry.value, nil
	}
	mine.value, mine.err = load()
	mine.shared = ctx.Err() == nil || canFail && mine.err == nil
	if mine.shared && mine.err == nil && key.era == c.state.era.Load() {
		c.store.Set(key, decogenCacheEntry[V]{mine.value, decogenNow()})
	}
	return mine.value, mine.err
}
