//go:build ignore

// Package decocache holds the results that a generated cache decorator remembers.
//
// The options of a decorator, such as StoreWithCache, hold one [State]. Wrap makes a
// [Cache] on that State for each cached method. A cached method asks its Cache for a
// result, and gives it a function that loads the result on a miss. A write tells the State
// what it was about, as [Entities], and the State evicts from all its Caches.
//
// The promise is that once an eviction has returned, no call that starts later gets a
// result which it covers, and which was loaded before it. So an eviction removes the stored
// results, and also leaves a record in a journal. A load that was in flight consults the
// journal before it stores its result, or shares it with a later caller.
package decocache

import (
	"context"
	"hash/maphash"
	"slices"
	"time"

	"github.com/decogen/decogen/support/decogen"
)

// Options are the settings of one method's [Cache].
type Options struct {
	// TTL is how long a result is kept. Zero sets no limit. If it is negative, nothing is
	// stored, and concurrent calls only share one result.
	TTL time.Duration
	// SignalTTL is how long a signal is kept: an error that is declared to be an answer,
	// such as "not found". Zero keeps none.
	SignalTTL time.Duration
	// MaxEntries bounds the number of results. Zero means 10,000.
	MaxEntries int
	// Scope, if set, keeps apart the results of calls for which it differs.
	Scope func(context.Context) string
	// Fresh, if set, picks the calls that load a result whatever is stored or in flight.
	Fresh func(context.Context) bool
	// HasEntities is set if the method says what its results are about. If it does not,
	// every write evicts them all.
	HasEntities bool
	// Link, if set, is how the layers above learn whether a call was a hit, and Method is
	// the label that they know the method by.
	Link   *decogen.Link
	Method string
}

// A Cache holds the results of one method, of type V, by its arguments, of type K. It is
// safe for concurrent use.
//
// It only adds the types to a table. Keep it thin, since the compiler makes a copy of all
// generic code for each cached method.
type Cache[K comparable, V any] struct{ table *table }

// A typedItem is an item as its Cache knows it.
type typedItem[K comparable, V any] struct {
	scope string
	key   K
	value V
}

// Make returns an empty Cache, from which state evicts.
func Make[K comparable, V any](state *State, options Options) Cache[K, V] {
	return Cache[K, V]{newTable(state, options)}
}

// A Result is what a call of the wrapped method gave.
type Result[V any] struct {
	// Value and Err are what the caller gets.
	Value V
	Err   error
	// Outcome says how the call ended. It is nil for a success, an error that
	// decogen.Signal has marked for a signal, and any other error for a failure.
	Outcome error
	// About holds those of the result's entities that were not known before the call.
	About Entities
	// IsNil is set if Value is a nil pointer. It is then about no entity, since any write may
	// create what was not found.
	IsNil bool
}

// Get returns the result that is stored for key. If there is none, it waits for a load of
// key that is in flight, or else calls load on this goroutine and stores what that returns,
// unless it is an error. If ctx ends during the wait, Get returns the context's error.
func (c *Cache[K, V]) Get(ctx context.Context, key K, load func() (V, error)) (V, error) {
	return c.get(ctx, key, &call[V]{loadValue: load, canGiveUp: true})
}

// Wait is [Cache.Get] for a method that cannot return the error of its context, and so
// goes on waiting. A failure of its own is among the results in value.
func (c *Cache[K, V]) Wait(ctx context.Context, key K, load func() (V, error)) (value V) {
	value, _ = c.get(ctx, key, &call[V]{loadValue: load})
	return value
}

// GetResult is [Cache.Get] for a method that has more to say of its result, such as its
// entities. about returns them from the arguments, and is not called on a hit. It is nil
// if they cannot be known before the call.
func (c *Cache[K, V]) GetResult(ctx context.Context, key K, about func() Entities, load func() Result[V]) (V, error) {
	return c.get(ctx, key, &call[V]{about: about, loadResult: load, canGiveUp: true})
}

// WaitResult is to [Cache.GetResult] as [Cache.Wait] is to [Cache.Get].
func (c *Cache[K, V]) WaitResult(ctx context.Context, key K, about func() Entities, load func() Result[V]) (value V) {
	value, _ = c.get(ctx, key, &call[V]{about: about, loadResult: load})
	return value
}

// A call is what a caller brings for the case that its result is not stored.
type call[V any] struct {
	about      func() Entities // or nil
	loadResult func() Result[V]
	loadValue  func() (V, error) // in place of loadResult, if every error is a failure
	canGiveUp  bool              // it can return the error of its context
}

func (c *Cache[K, V]) get(ctx context.Context, key K, call *call[V]) (V, error) {
	t := c.table
	hash := maphash.Comparable(t.keySeed, key)

	// Most calls are hits that need nothing from the context, and are worth a short way.
	if !t.needsContext() {
		if e, ok := t.entries.GetIfPresent(hash); ok && !e.expired() {
			if stored := e.item.(*typedItem[K, V]); stored.key == key {
				t.state.hits.add()
				return stored.value, e.err()
			}
		}
	}

	same := key
	found, err := t.get(ctx, &request{
		hash:      hash,
		hasNaN:    same != key,
		canGiveUp: call.canGiveUp,
		about:     call.about,
		matches: func(other item, scope string) bool {
			typed := other.(*typedItem[K, V])
			return typed.key == key && typed.scope == scope
		},
		newItem: func(scope string) item { return &typedItem[K, V]{scope: scope, key: key} },
		load: func(into item) (end outcome) {
			typed := into.(*typedItem[K, V])
			if call.loadValue != nil {
				typed.value, end.err = call.loadValue()
				return outcome{err: end.err, marked: end.err}
			}
			result := call.loadResult()
			typed.value = result.Value
			return outcome{err: result.Err, marked: result.Outcome, about: result.About, notFound: result.IsNil}
		},
	})
	if found == nil { // the caller gave up waiting
		var zero V
		return zero, err
	}
	return found.(*typedItem[K, V]).value, err
}

// Copy gives a caller a slice of its own, where the interface promises one.
func Copy[S ~[]E, E any](shared S, err error) (S, error) { return slices.Clone(shared), err }
