//go:build ignore

package decocache

import (
	"context"
	"time"
)

// This file holds the types and functions that only the output of earlier releases uses.

// A Cache is a [Table] with the types of its keys and values.
//
// Deprecated: Use Table.
type Cache[K comparable, V any] struct{ table *Table }

// Make returns an empty Cache.
//
// Deprecated: Use NewTable.
func Make[K comparable, V any](state *State, options Options) Cache[K, V] {
	return Cache[K, V]{NewTable(state, options)}
}

// Get calls the function [Get].
func (c *Cache[K, V]) Get(ctx context.Context, key K, load func() (V, error)) (V, error) {
	return Get(ctx, c.table, key, load)
}

// Wait calls the function [Wait].
func (c *Cache[K, V]) Wait(ctx context.Context, key K, load func() (V, error)) V {
	return Wait(ctx, c.table, key, load)
}

// GetResult calls the function [GetResult].
func (c *Cache[K, V]) GetResult(ctx context.Context, key K, about func() Entities, load func() Result[V]) (V, error) {
	return GetResult(ctx, c.table, key, about, load)
}

// WaitResult calls the function [WaitResult].
func (c *Cache[K, V]) WaitResult(ctx context.Context, key K, about func() Entities, load func() Result[V]) V {
	return WaitResult(ctx, c.table, key, about, load)
}

// New is [Make] with three of the options.
//
// Deprecated: Use NewTable.
func New[K comparable, V any](state *State, ttl time.Duration, maxEntries int, scope func(context.Context) string) Cache[K, V] {
	return Make[K, V](state, Options{TTL: ttl, MaxEntries: maxEntries, Scope: scope})
}

// Announce tells other replicas of a write about those entities.
//
// Deprecated: Use Writer.Wrote.
func Announce(ctx context.Context, publish func(ctx context.Context, message string), target string, about Entities) {
	Writer{Publish: publish, Target: target}.announce(ctx, change{about: about})
}
