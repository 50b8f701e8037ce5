package txs

import (
	"context"
	"database/sql/driver"
	"slices"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// This file follows the transactions of a connection: a receiver that has its own Begin,
// Commit and Rollback, and is itself inside a transaction between them. Each Begin adds a
// level, as a savepoint does, and each Commit or Rollback removes one.

// nesting is what a connection remembers in order to recognize a deferred Rollback. A
// connection cannot be asked how many transactions it has open.
type nesting struct {
	isConnection    bool
	committed       []context.Context // of the latest commits whose deferred Rollback has not come
	lastCommit      *Tx               // the level that was last committed, until the next Begin or Rollback
	idleSinceCommit atomic.Bool       // no other call has been made since that commit
}

// maxRemembered bounds the commits that a connection remembers, and the levels that it keeps
// although they have probably ended.
const maxRemembered = 64

// Connection returns the Tx of a connection, which is open while any of its transactions is.
func Connection() *Tx { return &Tx{nesting: nesting{isConnection: true}} }

// isConnection is false for a value of a connection's type that a begin has handed out. That
// is inside the begin's transaction, whatever it nests in it.
func (tx *Tx) isConnection() bool { return tx != nil && tx.nesting.isConnection }

// Began says that the connection's Begin, with ctx, has returned err.
func (tx *Tx) Began(ctx context.Context, err error) {
	if tx.isConnection() && err == nil {
		tx.newLevel(ctx)
	}
}

func (tx *Tx) newLevel(ctx context.Context) *Tx {
	level := &Tx{ctx: ctx}
	level.Start()
	tx.pushLevel(level)
	return level
}

func (tx *Tx) pushLevel(level *Tx) {
	if tx == nil {
		return
	}
	tx.mu.Lock()
	defer tx.mu.Unlock()
	levels := slices.Clone(tx.around())
	if i := slices.IndexFunc(levels, (*Tx).mayHaveEnded); i >= 0 && len(levels) >= maxRemembered {
		levels = slices.Delete(levels, i, i+1)
	}
	tx.setEnclosing(append(levels, level))
	tx.nesting.lastCommit = nil
}

func (tx *Tx) removeLevel(level *Tx) {
	if tx == nil {
		return
	}
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if i := slices.Index(tx.around(), level); i >= 0 {
		tx.setEnclosing(slices.Delete(slices.Clone(tx.around()), i, i+1))
	}
}

// endLevel ends level by a call that has returned err.
func (tx *Tx) endLevel(level *Tx, err error) {
	level.EndWith(err)
	tx.removeLevel(level)
}

func (tx *Tx) endAllLevels() {
	for _, level := range tx.around() {
		tx.endLevel(level, nil)
	}
}

// levelOf returns the open level that an end with ctx is meant for, or nil if there is none.
// That is the innermost one that was begun with the same context, since several requests may
// share the receiver, or else the innermost of all.
func (tx *Tx) levelOf(ctx context.Context) *Tx {
	levels := tx.around()
	for i := len(levels) - 1; i >= 0; i-- {
		if calls.Same(levels[i].ctx, ctx) {
			return levels[i]
		}
	}
	if len(levels) == 0 {
		return nil
	}
	return levels[len(levels)-1]
}

// Used says that the connection has had a call that neither begins nor ends a transaction.
func (tx *Tx) Used() {
	if tx != nil && tx.nesting.idleSinceCommit.Load() {
		tx.nesting.idleSinceCommit.Store(false)
	}
}

// Committed says that the connection's Commit, with ctx, has returned err. A failed commit
// leaves the transaction open, as SQLite's does when the database is busy.
func (tx *Tx) Committed(ctx context.Context, err error) {
	if !tx.isConnection() {
		return
	}
	level := tx.levelOf(ctx)
	if err != nil {
		if level != nil {
			level.workEarly(InDoubt(ctx, err)) // it may have had its effect all the same
		}
		return
	}
	if level == nil {
		level = &Tx{ctx: ctx} // it was begun before the connection was decorated
	}
	tx.endLevel(level, nil)
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if len(tx.nesting.committed) == maxRemembered {
		tx.nesting.committed = slices.Delete(tx.nesting.committed, 0, 1)
	}
	if calls.Same(level.ctx, ctx) { // or else the context does not stand for one request
		tx.nesting.committed = append(tx.nesting.committed, ctx)
	}
	tx.nesting.lastCommit = level
	tx.nesting.idleSinceCommit.Store(true)
}

// followsCommit reports whether a Rollback with ctx may be the deferred one of the last commit.
func (tx *Tx) followsCommit(ctx context.Context) bool {
	level := tx.levelOf(ctx)
	tx.mu.Lock()
	defer tx.mu.Unlock()
	last := tx.nesting.lastCommit
	if last == nil {
		return false
	}
	isOfAnotherRequest := level != nil && calls.Same(level.ctx, ctx) && !calls.Same(last.ctx, ctx)
	return !isOfAnotherRequest
}

// isLateRollback reports whether ctx is that of a request which has committed, while the open
// transactions are all of other requests.
func (tx *Tx) isLateRollback(ctx context.Context) bool {
	level := tx.levelOf(ctx)
	tx.mu.Lock()
	defer tx.mu.Unlock()
	hasCommitted := slices.ContainsFunc(tx.nesting.committed, func(other context.Context) bool { return calls.Same(other, ctx) })
	return hasCommitted && (level == nil || !calls.Same(level.ctx, ctx))
}

// HasCommitted reports whether a Rollback with ctx has nothing left to undo.
func (tx *Tx) HasCommitted(ctx context.Context) bool {
	if !tx.isConnection() {
		return false
	}
	return tx.isLateRollback(ctx) || tx.followsCommit(ctx) && (!tx.Open() || tx.nesting.idleSinceCommit.Load())
}

// RolledBack says that the connection's Rollback, with ctx, has returned err.
//
// After the Commit of a nested transaction, a Rollback is either the deferred one of that
// transaction, or a real one of the transaction around it. If it fails, it had nothing to undo.
// If it succeeds, and other calls came between, it is real. Otherwise nobody can tell, so the
// connection stays inside, where nothing is cached or repeated. So it does if the Rollback has
// the context of a request that has committed, and another request has begun since.
func (tx *Tx) RolledBack(ctx context.Context, err error) {
	if !tx.isConnection() {
		return
	}
	level, followsCommit, isLate := tx.levelOf(ctx), tx.followsCommit(ctx), tx.isLateRollback(ctx)
	if level == nil {
		return
	}
	if followsCommit || isLate {
		tx.forgetCommit(ctx) // a transaction has only one deferred Rollback
	}
	switch {
	case (followsCommit || isLate) && err != nil:
		level.workEarly(false)
	case isLate, followsCommit && tx.nesting.idleSinceCommit.Load():
		level.unwatch()
	default:
		tx.endLevel(level, nil)
	}
}

func (tx *Tx) forgetCommit(ctx context.Context) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	tx.nesting.lastCommit = nil
	tx.nesting.committed = slices.DeleteFunc(tx.nesting.committed, func(other context.Context) bool { return calls.Same(other, ctx) })
}

// unwatch is for a level that may have ended. Since no other end may come, work is no longer
// put off until then.
func (tx *Tx) unwatch() {
	tx.mu.Lock()
	tx.watched = false
	tx.mu.Unlock()
	tx.workEarly(false)
}

// mayHaveEnded reports whether unwatch has been called.
func (tx *Tx) mayHaveEnded() bool { return !tx.isWatched() }

// Until says that a database driver's connection has begun inner. It returns inner with a
// Commit and a Rollback that end it.
func (tx *Tx) Until(inner driver.Tx) driver.Tx {
	if inner == nil || !tx.isConnection() {
		return inner
	}
	return &driverTx{inner: inner, connection: tx, level: tx.newLevel(context.Background())}
}

type driverTx struct {
	inner             driver.Tx
	connection, level *Tx
}

func (t *driverTx) Commit() (err error) {
	defer func() { t.connection.endLevel(t.level, err) }()
	return t.inner.Commit()
}

func (t *driverTx) Rollback() error {
	defer t.connection.endLevel(t.level, nil)
	return t.inner.Rollback()
}
