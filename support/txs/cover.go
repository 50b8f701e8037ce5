package txs

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// This file knows which calls are made within the callback of a begin that holds a
// resource, such as a lock or a breaker's trial. They must not wait for it again.

// covering counts such begins, so that other calls need not look for one.
var covering atomic.Int64

// handed holds those begins by the transactions that their callbacks were given.
var handed struct {
	sync.RWMutex
	by map[any][]*Tx
}

// Cover says that the begin of tx holds resource until it ends.
func (tx *Tx) Cover(resource any) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	tx.resource = resource
	covering.Add(1)
}

// Hand says that the callback is given value, which stands for tx in an argument.
func (tx *Tx) Hand(value any) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if tx.resource == nil || !calls.Same(value, value) { // it could be no key
		return
	}
	tx.handed = append(tx.handed, value)
	handed.Lock()
	defer handed.Unlock()
	if handed.by == nil {
		handed.by = map[any][]*Tx{}
	}
	handed.by[value] = append(slices.Clip(handed.by[value]), tx)
}

// uncover undoes Cover and Hand. tx.mu is held.
func (tx *Tx) uncover() {
	if tx.resource == nil {
		return
	}
	covering.Add(-1)
	for _, value := range tx.handed {
		handed.Lock()
		handed.by[value] = slices.DeleteFunc(slices.Clone(handed.by[value]), func(other *Tx) bool { return other == tx })
		if len(handed.by[value]) == 0 {
			delete(handed.by, value)
		}
		handed.Unlock()
	}
	tx.resource, tx.handed = nil, nil
}

// Covered reports whether a call is made within a begin that holds resource. That
// shows in its context, or in values: its receiver's Tx, and its arguments.
func Covered(ctx context.Context, resource any, values ...any) bool {
	return covering.Load() > 0 && covered(ctx, resource, values)
}

func covered(ctx context.Context, resource any, values []any) bool {
	for m := markOf(ctx); m != nil; m = m.outer {
		if m.tx.covers(resource) {
			return true
		}
	}
	for _, value := range values {
		if tx, ok := value.(*Tx); ok && tx != nil {
			if tx.covers(resource) {
				return true
			}
			value = tx.value
		}
		if slices.ContainsFunc(handedAs(value), func(tx *Tx) bool { return tx.covers(resource) }) {
			return true
		}
	}
	return false
}

func handedAs(value any) []*Tx {
	if !NotNil(value) || !calls.Same(value, value) {
		return nil
	}
	handed.RLock()
	defer handed.RUnlock()
	return handed.by[value] // which is never changed in place
}

func (tx *Tx) covers(resource any) bool {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	return calls.Same(tx.resource, resource)
}
