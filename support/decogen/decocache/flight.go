//go:build ignore

package decocache

import (
	"context"
	"slices"
	"sync"
	"time"
)

// flights holds those who wait for each call in flight.
type flights[K comparable, V any] struct {
	mu      sync.Mutex
	waiting map[K][]*waiter[V]
}

type waiter[V any] struct {
	deadline time.Time // zero if there is none
	told     chan outcome[V]
}

type outcome[V any] struct {
	value V
	err   error
	lead  bool // there is none yet: make the call, and then land it
}

// join returns the outcome of the call in flight for key, or the lead.
func (f *flights[K, V]) join(ctx context.Context, key K, canFail bool) outcome[V] {
	w := f.enter(ctx, key)
	if w == nil {
		return outcome[V]{lead: true}
	}
	if !canFail {
		return <-w.told
	}
	select {
	case got := <-w.told:
		return got
	case <-ctx.Done():
	}
	if !f.leave(key, w) && (<-w.told).lead {
		f.land(key, outcome[V]{}, nil)
	}
	return outcome[V]{err: ctx.Err()}
}

// enter adds a waiter, or starts the flight and returns nil.
func (f *flights[K, V]) enter(ctx context.Context, key K) *waiter[V] {
	deadline, _ := ctx.Deadline()
	f.mu.Lock()
	defer f.mu.Unlock()
	waiters, busy := f.waiting[key]
	if !busy {
		if f.waiting == nil {
			f.waiting = map[K][]*waiter[V]{}
		}
		f.waiting[key] = nil
		return nil
	}
	w := &waiter[V]{deadline, make(chan outcome[V], 1)}
	f.waiting[key] = append(waiters, w)
	return w
}

// leave removes w, and reports false if it has been told something already.
func (f *flights[K, V]) leave(key K, w *waiter[V]) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	i := slices.Index(f.waiting[key], w)
	if i >= 0 {
		f.waiting[key] = slices.Delete(f.waiting[key], i, i+1)
	}
	return i >= 0
}

// land gives got to those for whom it holds. Of the rest, the one with the most
// time takes the lead, so that the next outcome holds for them all.
func (f *flights[K, V]) land(key K, got outcome[V], holds func(*waiter[V]) bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	var rest []*waiter[V]
	leader := 0
	for _, w := range f.waiting[key] {
		if holds != nil && holds(w) {
			w.told <- got
		} else if rest = append(rest, w); later(w.deadline, rest[leader].deadline) {
			leader = len(rest) - 1
		}
	}
	if len(rest) == 0 {
		delete(f.waiting, key)
		return
	}
	rest[leader].told <- outcome[V]{lead: true}
	f.waiting[key] = slices.Delete(rest, leader, leader+1)
}

func everyone[V any](*waiter[V]) bool { return true }

// later reports whether the deadline a leaves more time than b.
func later(a, b time.Time) bool { return !b.IsZero() && (a.IsZero() || a.After(b)) }
