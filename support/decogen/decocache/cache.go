//go:build ignore

// Package decocache holds the results that a generated cache decorator remembers.
//
// The options of a decorator, such as StoreWithCache, hold one [State]. Wrap makes a
// [Table] on that State for each cached method. A cached method calls [Get] with its Table,
// its key, and a function that loads the result on a miss. A write tells a [Writer]
// what it was about, as [Entities], and that evicts from all the Tables of the State.
//
// The promise is that once an eviction has returned, no call that starts later gets a
// result which it covers, and which was loaded before it. So an eviction removes the stored
// results, and also leaves a record in a journal. A load that was in flight consults the
// journal before it stores its result, or shares it with a later caller.
package decocache

import (
	"context"
	"hash/maphash"
	"reflect"
	"slices"
	"time"

	"github.com/decogen/decogen/support/decogen"
)

// Options are the settings of one method's [Table].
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
	// IDField names the field of a result that has its ID, if that is not ID or Id. A struct
	// whose ID is zero says "not found", and so is about no entity.
	IDField string
	// Unassigned is what a write is about that is given a new thing, whose ID is still zero.
	// An empty result, such as 0 or an empty slice, is about that too.
	Unassigned Entities
	// Link, if set, is how the layers above learn whether a call was a hit, and Method is
	// the label that they know the method by.
	Link   *decogen.Link
	Method string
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
	// IsNil is set if Value, or the first of the results in it, is a nil pointer. It is then
	// about no entity, since any write may create what was not found.
	IsNil bool
}

// Get returns the result that is stored for key. If there is none, it waits for a load of
// key that is in flight, or else calls load on this goroutine and stores what that returns,
// unless it is an error. If ctx ends during the wait, Get returns the context's error.
//
// All calls with one Table must have the same K and V.
func Get[K comparable, V any](ctx context.Context, t *Table, key K, load func() (V, error)) (V, error) {
	return get[K, V](ctx, t, key, &loader{canGiveUp: true, loadValue: func(into item) (err error) {
		into.(*typedItem[K, V]).value, err = load()
		return err
	}})
}

// Wait is [Get] for a method that cannot return the error of its context, and so
// goes on waiting. A failure of its own is among the results in value.
func Wait[K comparable, V any](ctx context.Context, t *Table, key K, load func() (V, error)) (value V) {
	value, _ = get[K, V](ctx, t, key, &loader{loadValue: func(into item) (err error) {
		into.(*typedItem[K, V]).value, err = load()
		return err
	}})
	return value
}

// GetResult is [Get] for a method that has more to say of its result, such as its
// entities. about returns them from the arguments, and is not called on a hit. It is nil
// if they cannot be known before the call.
func GetResult[K comparable, V any](ctx context.Context, t *Table, key K, about func() Entities, load func() Result[V]) (V, error) {
	return get[K, V](ctx, t, key, &loader{canGiveUp: true, about: about, loadResult: func(into item) outcome {
		return unpack[K](load(), into)
	}})
}

// WaitResult is to [GetResult] as [Wait] is to [Get].
func WaitResult[K comparable, V any](ctx context.Context, t *Table, key K, about func() Entities, load func() Result[V]) (value V) {
	value, _ = get[K, V](ctx, t, key, &loader{about: about, loadResult: func(into item) outcome {
		return unpack[K](load(), into)
	}})
	return value
}

// unpack puts the value of result into an item, and returns the rest.
func unpack[K comparable, V any](result Result[V], into item) outcome {
	value := &into.(*typedItem[K, V]).value
	*value = result.Value
	return outcome{result.Err, result.Outcome, result.About, reflect.ValueOf(value).Elem(), result.IsNil}
}

// A typedItem is an item with its types.
type typedItem[K comparable, V any] struct {
	_     [0]func() // so that the compiler writes no == for it
	scope string
	key   K
	value V
}

// get adds the types to [Table.get]. Keep it short, since the compiler makes a copy of it for
// each cached method. It would also copy every method of a generic type, used or not, which
// is why these are functions.
func get[K comparable, V any](ctx context.Context, t *Table, key K, l *loader) (V, error) {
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
		loader: l,
		hash:   hash,
		hasNaN: same != key,
		matches: func(other item, scope string) bool {
			typed := other.(*typedItem[K, V])
			return typed.key == key && typed.scope == scope
		},
		newItem: func(scope string) item { return &typedItem[K, V]{scope: scope, key: key} },
	})
	if found == nil { // the caller gave up waiting
		var zero V
		return zero, err
	}
	return found.(*typedItem[K, V]).value, err
}

// Copy gives a caller a slice of its own, where the interface promises one.
func Copy[S ~[]E, E any](shared S, err error) (S, error) { return slices.Clone(shared), err }
