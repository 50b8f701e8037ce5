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
type flight struct {
	item       item    // that its first leader loads into; others may look only at the key
	older      *flight // the next with the same hash, whose key may be another
	start      uint64  // by the journal
	startTime  moment  // by the doubts
	superseded bool    // a load of the same key that started later has its answer
	waiters    []*waiter
}

type waiter struct {
	arrived  uint64    // by the journal
	deadline time.Time // zero if there is none

	told chan struct{} // is closed when the fields below are set
	item item          // that has its result, or nil if it is the leader now
	err  error
}

func (w *waiter) tell(result item, err error) {
	w.item, w.err = result, err
	close(w.told)
}

// A landing is how a load has ended. The zero landing is that of an abandoned one.
type landing struct {
	end      ending
	item     item
	err      error
	about    Entities
	deadline time.Time // of its leader
}

// miss waits for a load of the key of r that is in flight, or makes one.
func (t *Table) miss(ctx context.Context, r *request, scope string) (item, origin, error) {
	var about Entities
	if r.about != nil {
		about = r.about()
	}
	deadline, _ := ctx.Deadline()

	t.state.mu.Lock()
	if !r.fresh { // a result may have been stored since the caller looked
		first := t.peek(r.hash)
		if stored, err := r.findFrom(&first, scope); stored != nil {
			t.state.mu.Unlock()
			return stored, hit, err
		}
	}
	f, w := t.board(r, scope, about, deadline)
	t.state.mu.Unlock()

	got := landing{item: f.item, deadline: deadline}
	if w != nil {
		if !t.wait(ctx, r, scope, f, w) {
			return nil, shared, ctx.Err()
		}
		if w.item != nil {
			return w.item, shared, w.err
		}
		got.item = r.newItem(scope) // the last leader's caller may still be reading the other
	}

	defer t.land(r, scope, f, &got)
	result := r.load(got.item)
	got.end, got.err, got.about = endingOf(ctx, result, r.canGiveUp), result.err, about.And(result.about)
	if got.end != succeeded || result.isNil || got.about.isNothing() {
		got.about = Unknown()
	} else {
		got.about = got.about.And(t.alsoAbout(result.value))
	}
	t.sweep()
	return got.item, miss, got.err
}

// board returns a flight for the caller to wait on as w, or to lead if w is nil. state.mu is held.
func (t *Table) board(r *request, scope string, about Entities, deadline time.Time) (f *flight, w *waiter) {
	journal, newest := &t.state.journal, t.flights[r.hash]
	for newest != nil && !r.matches(newest.item, scope) {
		newest = newest.older
	}
	if newest != nil && !r.fresh {
		if !newest.superseded && !journal.evictedSince(newest.start, about) {
			w = &waiter{arrived: journal.now(), deadline: deadline, told: make(chan struct{})}
			newest.waiters = append(newest.waiters, w)
			return newest, w
		}
	}
	f = &flight{item: r.newItem(scope)}
	t.takeOff(r.hash, f)
	return f, nil
}

// takeOff makes f the newest flight of hash. state.mu is held.
func (t *Table) takeOff(hash uint64, f *flight) {
	f.start, f.startTime, f.superseded = t.state.journal.now(), t.state.doubts.start(), false
	f.older, t.flights[hash] = t.flights[hash], f
}

// remove undoes takeOff. state.mu is held.
func (t *Table) remove(hash uint64, f *flight) {
	switch newer := t.flights[hash]; {
	case newer == f && f.older == nil:
		delete(t.flights, hash)
	case newer == f:
		t.flights[hash] = f.older
	default:
		for newer.older != f {
			newer = newer.older
		}
		newer.older = f.older
	}
}

// wait returns when w has been told something. It reports false if the caller gives up first.
func (t *Table) wait(ctx context.Context, r *request, scope string, f *flight, w *waiter) bool {
	if !r.canGiveUp {
		<-w.told
		return true
	}
	select {
	case <-w.told:
		return true
	case <-ctx.Done():
	}
	if !t.leave(f, w) && w.item == nil {
		t.land(r, scope, f, &landing{}) // which passes the lead on
	}
	return false
}

// leave removes w, and reports false if it has been told something already.
func (t *Table) leave(f *flight, w *waiter) bool {
	t.state.mu.Lock()
	defer t.state.mu.Unlock()
	i := slices.Index(f.waiters, w)
	if i >= 0 {
		f.waiters = slices.Delete(f.waiters, i, i+1)
	}
	return i >= 0
}

// land ends the load of f. It stores the result, and gives it to the waiters for whom it holds.
// Of the rest, the one with the most time leads another load, so that its result holds for them all.
func (t *Table) land(r *request, scope string, f *flight, got *landing) {
	t.state.mu.Lock()
	defer t.state.mu.Unlock()
	outdated := t.state.journal.evictedSince(f.start, got.about)
	answered := got.end == succeeded || got.end == signalled

	if answered && !f.superseded {
		t.store(r, scope, f, got, outdated)
		for older := f.older; older != nil; older = older.older {
			older.superseded = older.superseded || r.matches(older.item, scope)
		}
	}
	t.remove(r.hash, f)

	f.waiters = slices.DeleteFunc(f.waiters, func(w *waiter) bool {
		mayHaveSeenWrite := outdated && w.arrived > f.start
		// No failure says for sure that it has nothing to do with the deadline.
		wouldFailToo := got.end == failed && !later(w.deadline, got.deadline)
		holds := (answered || wouldFailToo) && !mayHaveSeenWrite
		if holds {
			w.tell(got.item, got.err)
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
	f.waiters[leader].tell(nil, nil)
	f.waiters = slices.Delete(f.waiters, leader, leader+1)
	t.takeOff(r.hash, f)
}

// later reports whether the deadline a leaves more time than b.
func later(a, b time.Time) bool { return !b.IsZero() && (a.IsZero() || a.After(b)) }
