package txs

import (
	"context"
	"sync"
	"testing"
	"testing/synctest"
)

func TestWhichCallsAreCovered(t *testing.T) {
	resource, value := new(sync.Mutex), &querier{"tx"}
	tx, inside := inCallback(t.Context(), scopeOf(store))
	tx.Hand(value)
	tx.Cover(resource)
	check(t, "one with its context", Covered(inside, resource), true)
	check(t, "one with its value", Covered(t.Context(), resource, value), true)
	check(t, "one outside", Covered(t.Context(), resource), false)
	check(t, "one that needs another resource", Covered(inside, new(sync.Mutex)), false)
	tx.End()
	check(t, "one after the end", Covered(inside, resource), false)
	check(t, "anything is held then", AnyHeld(), false)
}

// A holder is a begin that holds a lock, and whose callback is running.
type holder struct {
	lock sync.Mutex
	turn *Turn
	ctx  context.Context
}

func hold(t *testing.T) *holder {
	h := &holder{}
	tx, ctx := inCallback(t.Context(), scopeOf(store))
	t.Cleanup(tx.End)
	h.turn, h.ctx = tx.Hold(&h.lock), ctx
	h.turn.Pause()
	return h
}

// ask starts a call that waits for its turn.
func (h *holder) ask(ctx context.Context) chan *Turn {
	got := make(chan *Turn, 1)
	go func() { got <- TakeTurn(ctx, true, &h.lock, nil) }()
	synctest.Wait()
	return got
}

func TestTurns(t *testing.T) {
	for name, test := range map[string]func(*testing.T, *holder){
		"one call has it at a time": func(t *testing.T, h *holder) {
			first, second := <-h.ask(h.ctx), h.ask(h.ctx)
			check(t, "the second has it during the first", len(second), 0)
			first.End()
			check(t, "it has it after that", <-second != nil, true)
		},
		"a call gives it up for its callback": func(t *testing.T, h *holder) {
			first := <-h.ask(h.ctx)
			nested := h.ask(first.CallbackContext(first.Context(h.ctx)))
			check(t, "a call of the callback has it too early", len(nested), 0)
			first.Pause()
			check(t, "it has it during the callback", <-nested != nil, true)
		},
		"a call that is part of another does not wait": func(t *testing.T, h *holder) {
			first := <-h.ask(h.ctx)
			check(t, "it goes on", len(h.ask(first.Context(h.ctx))), 1)
		},
		"a call gives up with its context": func(t *testing.T, h *holder) {
			<-h.ask(h.ctx)
			ctx, cancel := context.WithCancel(h.ctx)
			second := h.ask(ctx)
			cancel()
			check(t, "its turn", <-second, nil)
		},
		"the end sends those that wait to the lock itself": func(t *testing.T, h *holder) {
			h.turn.Resume()
			waiting := h.ask(h.ctx)
			h.turn.End()
			check(t, "its turn", <-waiting, nil)
		},
		"a call outside takes none": func(t *testing.T, h *holder) {
			check(t, "its turn", <-h.ask(t.Context()), nil)
			check(t, "it locks the lock itself", LockerFor(t.Context(), &h.lock) == sync.Locker(&h.lock), true)
		},
		"a locker inside takes a turn": func(t *testing.T, h *holder) {
			locker := LockerFor(h.ctx, &h.lock)
			locker.Lock()
			second := h.ask(h.ctx)
			check(t, "another call has it meanwhile", len(second), 0)
			locker.Unlock()
			check(t, "it has it after that", <-second != nil, true)
		},
	} {
		t.Run(name, func(t *testing.T) { synctest.Test(t, func(t *testing.T) { test(t, hold(t)) }) })
	}
}
