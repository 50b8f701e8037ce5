//go:build ignore

package decocache

import (
	"context"
	"time"
)

// This file holds the names that only the output of earlier releases uses.

// New is [Make] with three of the options.
//
// Deprecated: Use Make.
func New[K comparable, V any](state *State, ttl time.Duration, maxEntries int, scope func(context.Context) string) Cache[K, V] {
	return Make[K, V](state, Options{TTL: ttl, MaxEntries: maxEntries, Scope: scope})
}

// Wrote is for the end of a write that may be about anything.
//
// Deprecated: Use Evict.
func (s *State) Wrote() { s.Evict(Unknown()) }
