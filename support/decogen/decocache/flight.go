//go:build ignore

package decocache

import (
	"context"
	"slices"
	"time"
)

// This file lets concurrent misses of one key share a load. One caller, the leader, makes
// the call on its own goroutine, and the others wait. If what it gets does not hold for a
// waiter, one of the waiters leads another load.

// A flight is a load that has not ended. Its fields are guarded by state.mu.
type flight[V any] struct {
	start      uint64 // by the journal
	superseded bool   // a load of the same key that started later has its answer
	waiters    []*waiter[V]
}

type waiter[V any] struct {
	arrived  uint64    // by the journal
	deadline time.Time // zero if there is none
	told     chan news[V]
}

// news is what a waiter is told: a result, or that it is the leader now.
type news[V any] struct {
	value V
	err   error
	lead  bool
}

// miss waits for a load of key that is in flight, or makes one.
func (t *table[K, V]) miss(ctx context.Context, key K, call *call[V]) (V, origin, error) {
	var about Entities
	if call.about != nil {
		about = call.about()
	}
	deadline, _ := ctx.Deadline()
	stored, f, w := t.board(key, about, deadline, call.fresh)
	if f == nil {
		return stored.value, hit, stored.err()
	}
	if w != nil {
		if got := t.wait(ctx, key, f, w, call.canGiveUp); !got.lead {
			return got.value, shared, got.err
		}
	}

	var result Result[V]
	end := abandoned // unless load returns
	defer func() { t.land(key, f, result, end, deadline) }()
	result = call.load()
	end = endingOf(ctx, result, call.canGiveUp)
	result.About = about.And(result.About)
	if end != succeeded || result.IsNil || result.About.isNothing() {
		result.About = Unknown()
	}
	t.sweep()
	return result.Value, miss, result.Err
}

// board returns a flight for the caller to wait on as w, or to lead if w is nil. It returns
// no flight if a result has been stored since the caller looked.
func (t *table[K, V]) board(key K, about Entities, deadline time.Time, fresh bool) (stored entry[K, V], f *flight[V], w *waiter[V]) {
	t.state.mu.Lock()
	defer t.state.mu.Unlock()
	journal, flights := &t.state.journal, t.flights[key]
	if !fresh {
		if found, ok := t.entries.GetEntryQuietly(key); ok && !found.Value.expired() {
			return found.Value, nil, nil
		}
	}
	if !fresh && len(flights) > 0 {
		newest := flights[len(flights)-1]
		if !newest.superseded && !journal.evictedSince(newest.start, about) {
			w = &waiter[V]{arrived: journal.now(), deadline: deadline, told: make(chan news[V], 1)}
			newest.waiters = append(newest.waiters, w)
			return stored, newest, w
		}
	}
	f = &flight[V]{}
	t.takeOff(key, f)
	return stored, f, nil
}

// takeOff makes f the newest flight of key. state.mu is held.
func (t *table[K, V]) takeOff(key K, f *flight[V]) {
	f.start, f.superseded = t.state.journal.now(), false
	t.flights[key] = append(t.flights[key], f)
}

// wait returns what w is told, or the error of ctx if the caller can give up.
func (t *table[K, V]) wait(ctx context.Context, key K, f *flight[V], w *waiter[V], canGiveUp bool) news[V] {
	if !canGiveUp {
		return <-w.told
	}
	select {
	case got := <-w.told:
		return got
	case <-ctx.Done():
	}
	if !t.leave(f, w) && (<-w.told).lead {
		t.land(key, f, Result[V]{}, abandoned, time.Time{}) // which passes the lead on
	}
	return news[V]{err: ctx.Err()}
}

// leave removes w, and reports false if it has been told something already.
func (t *table[K, V]) leave(f *flight[V], w *waiter[V]) bool {
	t.state.mu.Lock()
	defer t.state.mu.Unlock()
	i := slices.Index(f.waiters, w)
	if i >= 0 {
		f.waiters = slices.Delete(f.waiters, i, i+1)
	}
	return i >= 0
}

// land ends the load of f, whose leader had deadline. It stores the result, and gives it to
// the waiters for whom it holds. Of the rest, the one with the most time leads another load,
// so that its result holds for them all.
func (t *table[K, V]) land(key K, f *flight[V], result Result[V], end ending, deadline time.Time) {
	t.state.mu.Lock()
	defer t.state.mu.Unlock()
	outdated := t.state.journal.evictedSince(f.start, result.About)
	answered := end == succeeded || end == signalled

	flights := t.flights[key]
	place := slices.Index(flights, f)
	if answered && !f.superseded {
		t.store(key, result, end, outdated)
		for _, older := range flights[:place] {
			older.superseded = true
		}
	}
	if len(flights) == 1 {
		delete(t.flights, key)
	} else {
		t.flights[key] = slices.Delete(flights, place, place+1)
	}

	f.waiters = slices.DeleteFunc(f.waiters, func(w *waiter[V]) bool {
		mayHaveSeenWrite := outdated && w.arrived > f.start
		// No failure says for sure that it has nothing to do with the deadline.
		wouldFailToo := end == failed && !later(w.deadline, deadline)
		holds := (answered || wouldFailToo) && !mayHaveSeenWrite
		if holds {
			w.told <- news[V]{value: result.Value, err: result.Err}
		}
		return holds
	})
	if len(f.waiters) == 0 {
		return
	}
	leader := 0
	for i, w := range f.waiters {
		if later(w.deadline, f.waiters[leader].deadline) {
			leader = i
		}
	}
	f.waiters[leader].told <- news[V]{lead: true}
	f.waiters = slices.Delete(f.waiters, leader, leader+1)
	t.takeOff(key, f)
}

// later reports whether the deadline a leaves more time than b.
func later(a, b time.Time) bool { return !b.IsZero() && (a.IsZero() || a.After(b)) }
