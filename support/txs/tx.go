// Package txs knows which calls are inside a transaction.
package txs

import (
	"context"
	"database/sql/driver"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
)

// A Tx is a transaction, or a driver's connection, as one layer sees it. A nil one
// stands for none. It is safe for concurrent use.
type Tx struct {
	ctx    context.Context // of its begin
	target string
	value  any // the argument that it was joined by
	over   atomic.Bool

	mu       sync.Mutex
	caches   []Cache
	resource any // that its begin holds
	handed   []any
}

// A Cache is cleared when a transaction that has written ends.
type Cache interface{ Clear() }

// Begin returns the Tx of a begin of target.
func Begin(ctx context.Context, target string) *Tx { return &Tx{ctx: ctx, target: target} }

// Join returns the Tx of what is followed from a method that takes the transaction value.
func Join(value any) *Tx { return &Tx{value: value} }

// Connection returns the Tx of a connection, which is open from each Enter to the End after it.
func Connection() *Tx {
	tx := &Tx{}
	tx.over.Store(true)
	return tx
}

// Open reports whether a call on what belongs to tx is inside a transaction.
func (tx *Tx) Open() bool { return tx != nil && !tx.over.Load() }

// Context returns the context of the begin, without its cancellation.
func (tx *Tx) Context() context.Context {
	if tx == nil || tx.ctx == nil {
		return context.Background()
	}
	return context.WithoutCancel(tx.ctx)
}

// Enter opens a connection's transaction, unless its begin has failed with err.
func (tx *Tx) Enter(err error) {
	if err == nil {
		tx.over.Store(false)
	}
}

// Until opens a connection's transaction, and returns inner with ends that close it.
func (tx *Tx) Until(inner driver.Tx) driver.Tx {
	if inner == nil {
		return nil
	}
	tx.Enter(nil)
	return &ending{inner: inner, connection: tx}
}

type ending struct {
	inner      driver.Tx
	connection *Tx
	once       sync.Once // a late Rollback must not end the next transaction
}

func (e *ending) Commit() error {
	defer e.once.Do(e.connection.End)
	return e.inner.Commit()
}

func (e *ending) Rollback() error {
	defer e.once.Do(e.connection.End)
	return e.inner.Rollback()
}

// AtEnd has cache cleared when tx ends, if it is open.
func (tx *Tx) AtEnd(cache Cache) {
	if tx.Open() {
		tx.mu.Lock()
		defer tx.mu.Unlock()
		if !slices.Contains(tx.caches, cache) {
			tx.caches = append(tx.caches, cache)
		}
	}
}

// End ends tx.
func (tx *Tx) End() {
	tx.clear()
	tx.over.Store(true)
	tx.mu.Lock()
	defer tx.mu.Unlock()
	tx.caches = nil
	tx.uncover()
}

func (tx *Tx) clear() {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	for _, cache := range tx.caches {
		cache.Clear()
	}
}

// Is reports whether value, whose type leaves that open, is a transaction.
func Is(value any) bool {
	switch value.(type) {
	case interface{ Commit() error }, interface{ Commit(context.Context) error }:
	default:
		return false
	}
	switch value.(type) {
	case interface{ Rollback() error }, interface{ Rollback(context.Context) error }, interface{ Rollback() },
		interface{ Abort() error }, interface{ Abort(context.Context) error }, interface{ Abort() }, interface{ Discard() }:
		return NotNil(value)
	}
	return false
}

// NotNil reports whether value is neither nil nor a nil pointer.
func NotNil(value any) bool {
	v := reflect.ValueOf(value)
	return v.IsValid() && (v.Kind() != reflect.Pointer || !v.IsNil())
}
