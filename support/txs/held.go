package txs

import (
	"context"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// This file knows which calls are made within the callback of a begin that holds a
// resource, such as a lock or a breaker's trial. They must not wait for it again.

// holders counts such begins, so that other calls need not look for one.
var holders atomic.Int64

// AnyHeld reports whether any begin holds a resource. Mostly none does, so callers ask this first.
func AnyHeld() bool { return holders.Load() > 0 }

// Cover says that the begin of tx holds resource until it ends.
func (tx *Tx) Cover(resource any) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if tx.resource == nil && resource != nil {
		tx.resource = resource
		holders.Add(1)
	}
}

// releaseResource undoes Cover. tx.mu is held.
func (tx *Tx) releaseResource() {
	if tx.resource != nil {
		tx.resource = nil
		holders.Add(-1)
	}
}

// Covered reports whether a call is made within a begin that holds resource. That
// shows in its context, or in values: its receiver's Tx, and its arguments.
func Covered(ctx context.Context, resource any, values ...any) bool {
	return AnyHeld() && HolderOf(ctx, resource, values) != nil
}

// HolderOf returns the transaction around a call whose begin holds resource, or nil.
func HolderOf(ctx context.Context, resource any, values []any) *Tx {
	if resource == nil {
		return nil
	}
	for _, tx := range withEnclosing(findAround(ctx, values, nil)) {
		tx.mu.Lock()
		holds := calls.Same(tx.resource, resource)
		tx.mu.Unlock()
		if holds && tx.started.Load() { // until then, a marked context is the begin's own
			return tx
		}
	}
	return nil
}
