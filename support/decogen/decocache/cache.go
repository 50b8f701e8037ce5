//go:build ignore

// Package decocache serves the cache kind.
package decocache

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"weak"

	"github.com/decogen/decogen/support/decogen"
)

// State is what the caches of one options value share.
type State struct {
	// era counts the clearings. An entry from an earlier era is never used,
	// so a load that was in flight cannot put an old value back.
	era          atomic.Uint64
	writes       atomic.Uint64
	hits, misses atomic.Uint64

	mu     sync.Mutex
	stores []weak.Pointer[store] // so that a decorator that is dropped is freed
}

type store interface {
	InvalidateAll()
	EstimatedSize() int
}

// Counts are the figures of a State.
type Counts struct {
	Hits, Misses uint64
	Entries      int
}

func (s *State) add(added *store) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.stores) == cap(s.stores) { // make room for as many again, so that pruning is rare
		s.stores = slices.DeleteFunc(s.stores, func(p weak.Pointer[store]) bool { return p.Value() == nil })
		s.stores = slices.Grow(s.stores, len(s.stores))
	}
	s.stores = append(s.stores, weak.Make(added))
}

func (s *State) each(f func(store)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.stores {
		if live := p.Value(); live != nil {
			f(*live)
		}
	}
}

// Clear forgets every result.
func (s *State) Clear() {
	s.era.Add(1)
	s.each(store.InvalidateAll)
}

// Wrote clears the cache after a write.
func (s *State) Wrote() {
	s.writes.Add(1)
	s.Clear()
}

// Mark returns a mark of the writes so far. It is never zero.
func (s *State) Mark() uint64 { return s.writes.Load() + 1 }

// Settle clears the cache at the end of a transaction, if there was a write
// since mark. What was read until now did not show that write. Zero is no mark.
func (s *State) Settle(mark uint64) {
	if mark != 0 && s.Mark() != mark {
		s.Clear()
	}
}

// Read returns the figures so far.
func (s *State) Read() Counts {
	counts := Counts{Hits: s.hits.Load(), Misses: s.misses.Load()}
	s.each(func(live store) { counts.Entries += live.EstimatedSize() })
	return counts
}

// A Cache caches one method. Only one of its tables is in use: a scope in the
// key would slow the hits of those who have none.
type Cache[K comparable, V any] struct {
	scope  func(context.Context) string
	plain  *table[K, V]
	scoped *table[keyIn[string, K], V]
}

// keyIn is a key within a scope or an era.
type keyIn[S, K comparable] struct {
	within S
	key    K
}

// New returns a Cache. Zero values mean no expiry, 10,000 entries and no scope.
func New[K comparable, V any](state *State, ttl time.Duration, maxEntries int, scope func(context.Context) string) Cache[K, V] {
	if scope == nil {
		return Cache[K, V]{plain: newTable[K, V](state, ttl, maxEntries)}
	}
	return Cache[K, V]{scope: scope, scoped: newTable[keyIn[string, K], V](state, ttl, maxEntries)}
}

// Get returns what is cached for key, or else what load returns.
func (c *Cache[K, V]) Get(ctx context.Context, key K, load func() (V, error)) (V, error) {
	if c.scope == nil {
		return c.plain.get(ctx, key, load, true)
	}
	return c.scoped.get(ctx, keyIn[string, K]{c.scope(decogen.Context(ctx)), key}, load, true)
}

// Wait is Get for a method that cannot return the error of its context. A
// failure of its own is among the results in value.
func (c *Cache[K, V]) Wait(ctx context.Context, key K, load func() (V, error)) (value V) {
	if c.scope == nil {
		value, _ = c.plain.get(ctx, key, load, false)
	} else {
		value, _ = c.scoped.get(ctx, keyIn[string, K]{c.scope(decogen.Context(ctx)), key}, load, false)
	}
	return value
}

// Copy gives a caller a slice of its own, where the interface promises one.
func Copy[S ~[]E, E any](shared S, err error) (S, error) { return slices.Clone(shared), err }
