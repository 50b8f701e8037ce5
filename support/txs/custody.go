package txs

import (
	"container/list"
	"context"
	"reflect"
	"runtime"
)

// This file keeps handedOut from holding for ever a transaction that is never ended through a
// decorator, with the request that it belongs to. With database/sql that is a correct program:
// the end of the begin's context rolls back. But with pgx the transaction goes on, so that end
// is no reason to forget it.
//
// If the caller has the transaction in a followed value, it is forgotten when that is freed. For any
// other value nobody can tell. Such a transaction is abandoned when its context ends: it is still
// recognized, but holds nothing of its request, and only so many are kept.

// maxAbandoned is that many. docs/cache.md states it.
const maxAbandoned = 1024

// custody is guarded by the mutex of its Tx.
type custody struct {
	stopWatching func() bool // the context of the begin
	contextEnded bool
	isLeased     bool
	abandoned    *list.Element // in handedOut.abandoned
}

// Lease returns a Tx that stands for tx in the one followed value that its begin hands out. Once
// that value has been freed, no decorator can see the end any more, so what was handed out is forgotten.
func (tx *Tx) Lease() *Tx {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if len(tx.values) == 0 {
		return tx
	}
	tx.custody.isLeased = true
	lease := &Tx{ctx: tx.ctx, leased: tx}
	lease.setEnclosing([]*Tx{tx})
	runtime.SetFinalizer(lease, func(lease *Tx) { lease.leased.forget() })
	return lease
}

// endLease is [Tx.FinishWith] for a lease.
func (tx *Tx) endLease(err error) {
	tx.leased.FinishWith(err)
	runtime.SetFinalizer(tx, nil) // which would keep the request for another collection
}

// forget makes tx unknown by its values. What was postponed is not done, since nothing was committed.
func (tx *Tx) forget() {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	tx.forgetValues()
}

// watchContext is for a transaction that has handed out a value. tx.mu is held.
func (tx *Tx) watchContext() {
	mayEnd := tx.ctx != nil && tx.ctx.Done() != nil
	if mayEnd && !tx.inCallback && tx.custody.stopWatching == nil {
		tx.custody.stopWatching = context.AfterFunc(tx.ctx, func() {
			if oldest := tx.letGoOfRequest(); oldest != nil {
				oldest.forget()
			}
		})
	}
}

// letGoOfRequest is for the end of the begin's context. It returns a transaction that must make room, or nil.
func (tx *Tx) letGoOfRequest() (oldest *Tx) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if len(tx.values) == 0 { // it has just ended
		return nil
	}
	tx.custody.contextEnded, tx.custody.stopWatching = true, nil // which holds the context too
	for i := range tx.postponed {
		tx.postponed[i].ctx = nil // which may even hold the followed value
	}
	if tx.custody.isLeased {
		return nil
	}

	tx.ctx, tx.watched = nil, false
	oldest = tx.listAsAbandoned()
	keys := tx.values
	tx.values = nil
	for _, key := range keys {
		if at, isPointer := addressOf(key); isPointer {
			tx.register(at) // first, so that it is known throughout
			tx.unregister(key)
		} else {
			tx.values = append(tx.values, key)
		}
	}
	return oldest
}

func (tx *Tx) listAsAbandoned() (oldest *Tx) {
	handedOut.Lock()
	defer handedOut.Unlock()
	tx.custody.abandoned = handedOut.abandoned.PushBack(tx)
	if handedOut.abandoned.Len() <= maxAbandoned {
		return nil
	}
	return handedOut.abandoned.Remove(handedOut.abandoned.Front()).(*Tx)
}

// endCustody undoes watchContext and letGoOfRequest. tx.mu is held.
func (tx *Tx) endCustody() {
	if stop := tx.custody.stopWatching; stop != nil {
		stop()
	}
	if place := tx.custody.abandoned; place != nil {
		handedOut.Lock()
		defer handedOut.Unlock()
		handedOut.abandoned.Remove(place)
	}
	tx.custody.stopWatching, tx.custody.abandoned = nil, nil
}

// An address stands for a pointer without keeping what it points to, as a *sql.Tx does its context.
// Another value may come to have it. That is then taken to be inside a transaction whose end may not
// be seen, which is always safe.
type address struct {
	pointer reflect.Type
	at      uintptr
}

func addressOf(value any) (_ address, isPointer bool) {
	v := reflect.ValueOf(value)
	if v.Kind() != reflect.Pointer {
		return address{}, false
	}
	return address{v.Type(), v.Pointer()}, true
}
