package txs

import (
	"context"
	"sync"
	"sync/atomic"
)

// This file lets the calls inside a transaction take turns at a resource that only one call
// may use at a time, such as a lock that the begin holds.
//
// The begin has the first turn. A call gives up its turn while a callback of its own runs,
// because the callback may make further calls, and takes it back before it goes on.

// turns is the queue of one transaction. It is made of channels, so that waiting can end
// with a context, and counts as blocked under testing/synctest.
type turns struct {
	taken chan struct{} // has an element while some call has the turn
	over  chan struct{} // is closed when the begin lets go of the resource
}

// take waits for the turn. It reports false if the transaction ends, or giveUp is closed, first.
func (q *turns) take(giveUp <-chan struct{}) bool {
	select {
	case q.taken <- struct{}{}:
		return true
	default:
	}
	select {
	case q.taken <- struct{}{}:
		return true
	case <-q.over:
	case <-giveUp:
	}
	return false
}

func (q *turns) give() { <-q.taken }

// A Turn is one call's right to use the resource. A nil Turn does nothing.
type Turn struct {
	queue   *turns
	isBegin bool // it is that of the begin, which holds the resource itself
	has     atomic.Bool

	lock      chan struct{} // guards the fields below, and is held while has changes
	callbacks int           // that are running
	ended     bool
}

func newTurn(queue *turns) *Turn {
	turn := &Turn{queue: queue, lock: make(chan struct{}, 1)}
	turn.has.Store(true)
	return turn
}

// Hold says that the begin of tx has acquired resource, and returns the begin's own turn.
// End that before the resource is released. A nil resource needs no turns.
func (tx *Tx) Hold(resource any) *Turn {
	if resource == nil {
		return nil
	}
	queue := &turns{taken: make(chan struct{}, 1), over: make(chan struct{})}
	queue.taken <- struct{}{}
	tx.mu.Lock()
	tx.turns = queue
	tx.mu.Unlock()
	tx.Cover(resource)
	turn := newTurn(queue)
	turn.isBegin = true
	return turn
}

// TakeTurn waits for the turn of a call that is made within a begin that holds resource. It
// returns nil if the call is outside, or the transaction has ended meanwhile: the call must
// then acquire the resource itself. If canGiveUp is set, it also returns nil when ctx ends.
// ctx and values are as for [Covered].
func TakeTurn(ctx context.Context, canGiveUp bool, resource any, values []any) *Turn {
	holder := HolderOf(ctx, resource, values)
	if holder == nil {
		return nil
	}
	var giveUp <-chan struct{}
	if canGiveUp && ctx != nil {
		giveUp = ctx.Done()
	}
	holder.mu.Lock()
	queue := holder.turns
	holder.mu.Unlock()
	switch {
	case queue == nil: // the begin's layer was generated before there were turns
		return &Turn{}
	case callerHasTurn(ctx, queue):
		return &Turn{}
	case queue.take(giveUp):
		return newTurn(queue)
	}
	return nil
}

// LockerFor returns what a call, and the iterator that it returns, must lock in place of locker. That
// is locker itself unless a begin around the call holds it. ctx and values are as for [Covered].
func LockerFor(ctx context.Context, locker sync.Locker, values ...any) sync.Locker {
	if !Covered(ctx, locker, values...) {
		return locker
	}
	return &turnLocker{ctx: ctx, locker: locker, values: append([]any(nil), values...)}
}

// A turnLocker takes a turn while the transaction lasts, and the lock itself after that.
type turnLocker struct {
	ctx    context.Context
	locker sync.Locker
	values []any

	mu   sync.Mutex // a Turn that does nothing guards nothing
	turn *Turn      // that Lock took, or nil
}

func (l *turnLocker) Lock() {
	turn := TakeTurn(l.ctx, false, l.locker, l.values)
	if turn == nil {
		l.locker.Lock()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.turn = turn
}

func (l *turnLocker) Unlock() {
	l.mu.Lock()
	turn := l.turn
	l.mu.Unlock()
	if turn == nil {
		l.locker.Unlock()
	}
	turn.End()
}

type turnKey struct{ queue *turns }

// Context returns the context to pass down. A call that the implementation makes with it, to
// a value that has the same lock, is part of this call and does not wait for it.
func (t *Turn) Context(ctx context.Context) context.Context {
	if t == nil || t.queue == nil || ctx == nil {
		return ctx
	}
	return context.WithValue(ctx, turnKey{t.queue}, t)
}

// CallbackContext undoes Context, for the context of a callback. The caller's code may keep that,
// and its calls must wait for their turn.
func (t *Turn) CallbackContext(ctx context.Context) context.Context {
	if t == nil || t.queue == nil || ctx == nil {
		return ctx
	}
	return context.WithValue(ctx, turnKey{t.queue}, (*Turn)(nil))
}

func callerHasTurn(ctx context.Context, queue *turns) bool {
	if ctx == nil {
		return false
	}
	caller, _ := ctx.Value(turnKey{queue}).(*Turn)
	return caller != nil && caller.has.Load()
}

// change runs f under the Turn's lock, unless the Turn does nothing or has ended.
func (t *Turn) change(f func()) {
	if t == nil || t.queue == nil {
		return
	}
	t.lock <- struct{}{}
	defer func() { <-t.lock }()
	if !t.ended {
		f()
	}
}

// Pause gives up the turn while a callback runs. Callbacks may run at the same time, and
// after the call has returned.
func (t *Turn) Pause() {
	t.change(func() {
		t.callbacks++
		if t.has.Swap(false) {
			t.queue.give()
		}
	})
}

// Resume undoes Pause. After the last callback it waits for the turn.
func (t *Turn) Resume() {
	t.change(func() {
		if t.callbacks--; t.callbacks == 0 {
			t.has.Store(t.queue.take(nil))
		}
	})
}

// End gives up the turn for good. The begin keeps its turn, so that no call can start while
// the resource is being released, and sends those that wait to the resource itself.
func (t *Turn) End() {
	t.change(func() {
		t.ended = true
		switch has := t.has.Swap(false); {
		case t.isBegin && !has: // a callback has outlived it
			t.queue.take(nil)
			close(t.queue.over)
		case t.isBegin:
			close(t.queue.over)
		case has:
			t.queue.give()
		}
	})
}
