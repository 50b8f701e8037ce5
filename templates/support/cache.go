//go:build ignore

package support

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// decogenCacheState is what the caches of one options value share.
type decogenCacheState struct {
	// era counts the clearings. An entry from an earlier era is never used,
	// so a load that was in flight cannot put an old value back.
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

// decogenCache caches one method. Only one of its tables is in use: a scope in
// the key would slow the hits of those who have none.
type decogenCache[K comparable, V any] struct {
	scope  func(context.Context) string
	plain  *decogenTable[K, V]
	scoped *decogenTable[decogenKeyIn[string, K], V]
}

// decogenKeyIn is a key within a scope or an era.
type decogenKeyIn[S, K comparable] struct {
	within S
	key    K
}

func decogenNewCache[K comparable, V any](state *decogenCacheState, ttl time.Duration, maxEntries int, scope func(context.Context) string) decogenCache[K, V] {
	if scope == nil {
		return decogenCache[K, V]{plain: decogenNewTable[K, V](state, ttl, maxEntries)}
	}
	return decogenCache[K, V]{scope: scope, scoped: decogenNewTable[decogenKeyIn[string, K], V](state, ttl, maxEntries)}
}

// get returns what is cached for key, or else what load returns.
func (c *decogenCache[K, V]) get(ctx context.Context, key K, load func() (V, error)) (V, error) {
	if c.scope == nil {
		return c.plain.get(ctx, key, load, true)
	}
	return c.scoped.get(ctx, decogenKeyIn[string, K]{c.scope(decogenContext(ctx)), key}, load, true)
}

// wait is get for a method that cannot return the error of its context. A
// failure of its own is among the results in value.
func (c *decogenCache[K, V]) wait(ctx context.Context, key K, load func() (V, error)) (value V) {
	if c.scope == nil {
		value, _ = c.plain.get(ctx, key, load, false)
	} else {
		value, _ = c.scoped.get(ctx, decogenKeyIn[string, K]{c.scope(decogenContext(ctx)), key}, load, false)
	}
	return value
}
