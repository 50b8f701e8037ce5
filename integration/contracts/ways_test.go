package contracts_test

import (
	"context"
	"database/sql"
	"errors"

	. "github.com/decogen/decogen/integration/contracts"
)

// statements are the calls that can be made inside a transaction.
type statements struct {
	get  func(key string) (int, error)
	add  func(key string, n int) error
	nest func(work) error // runs a nested transaction; it is nil if the way has none
}

type work func(statements) error

func through(ctx context.Context, s Statements) statements {
	return statements{get: func(key string) (int, error) { return s.Get(ctx, key) }, add: func(key string, n int) error { return s.Add(ctx, key, n) }}
}

func (s statements) nesting(nest func(work) error) statements {
	s.nest = nest
	return s
}

// ways holds each way in which a transaction can travel, as a function that does work in one.
var ways = map[string]func(*world, work) error{
	"context":  func(w *world, do work) error { return w.inContext(w.Context(), w.stacked.InTx, do) },
	"callback": func(w *world, do work) error { return w.inCallback(w.stacked, do) },
	"followed": func(w *world, do work) error { return w.inValue(w.stacked.Begin, do) },
	"own context": func(w *world, do work) error {
		return w.inContext(w.Context(), func(ctx context.Context, fn func(context.Context) error) error {
			return w.stacked.WithTransaction(ctx, func(session Session) error { return fn(session) })
		}, do)
	},
	"returned context": func(w *world, do work) error { return w.inReturnedContext(w.Context(), do) },
	"connection":       (*world).onConnection,
	"argument": func(w *world, do work) error {
		return w.stacked.Locked(w.Context(), func(tx *sql.Tx) error {
			return do(statements{get: func(key string) (int, error) { return w.stacked.GetIn(w.Context(), tx, key) },
				add: func(key string, n int) error { return w.stacked.AddIn(w.Context(), tx, key, n) }})
		})
	},
	"interface": func(w *world, do work) error {
		return w.stacked.Locked(w.Context(), func(tx *sql.Tx) error {
			return do(statements{get: func(key string) (int, error) { return w.stacked.GetOn(w.Context(), tx, key) },
				add: func(key string, n int) error { return w.stacked.AddOn(w.Context(), tx, key, n) }})
		})
	},
	"WithTx": func(w *world, do work) error {
		return w.stacked.Locked(w.Context(), func(tx *sql.Tx) error { return do(through(w.Context(), w.stacked.WithTx(tx))) })
	},
	"target": func(w *world, do work) error { // the transaction has a stack of its own
		defer w.clear()
		return w.inValue(func(ctx context.Context) (LedgerTx, error) {
			tx, err := w.base.Begin(ctx)
			return stack(tx, func() LedgerTx { return ledger{t: w.T, db: w.base.db} }, mostOf(w.random, txKinds)...), err
		}, do)
	},
	"joins-tx": func(w *world, do work) error {
		return w.inContext(w.Context(), ManagerWithTimeout{}.Wrap(w.base).InTx, do)
	},
	"InTransaction": (*world).unseen,
	"driver":        (*world).unseen,
}

func (w *world) inContext(ctx context.Context, inTx func(context.Context, func(context.Context) error) error, do work) error {
	return inTx(ctx, func(ctx context.Context) error {
		return do(through(ctx, w.stacked).nesting(func(do work) error { return w.inContext(ctx, inTx, do) }))
	})
}

func (w *world) inCallback(outer Ledger, do work) error {
	return outer.Atomically(w.Context(), func(tx Ledger) error {
		return do(through(w.Context(), tx).nesting(func(do work) error { return w.inCallback(tx, do) }))
	})
}

func (w *world) inValue(begin func(context.Context) (LedgerTx, error), do work) error {
	tx, err := begin(w.Context())
	if err != nil {
		return err
	}
	var on Statements = tx
	if w.random.IntN(2) == 0 {
		on = tx.Table()
	}
	return w.finish(do(through(w.Context(), on).nesting(func(do work) error { return w.inValue(tx.Begin, do) })), tx.Commit, tx.Rollback)
}

func (w *world) inReturnedContext(ctx context.Context, do work) error {
	ctx, err := w.stacked.BeginContext(ctx)
	if err != nil {
		return err
	}
	err = do(through(ctx, w.stacked).nesting(func(do work) error { return w.inReturnedContext(ctx, do) }))
	return w.finish(err, func() error { return w.stacked.CommitTx(ctx) }, func() error {
		err := w.stacked.RollbackTx(ctx)
		if errors.Is(err, errDeadlock) {
			w.failedRollbacks++
		}
		return err
	})
}

// finish commits unless the work has failed with err. Only some callers roll back after a commit,
// whether that has failed or not.
func (w *world) finish(err error, commit, rollback func() error) error {
	if err != nil || w.random.IntN(2) == 0 {
		defer func() { _ = rollback() }()
	}
	if err != nil {
		return err
	}
	return commit()
}

func (w *world) onConnection(do work) error { return w.onConnectionAt(0, do) }

func (w *world) onConnectionAt(depth int, do work) error {
	ctx := w.Context()
	if err := w.conn.Begin(ctx); err != nil {
		return err
	}
	err := do(through(ctx, w.conn).nesting(func(do work) error { return w.onConnectionAt(depth+1, do) }))
	for isDone := err != nil; !isDone; { // a refused commit leaves it open, to be tried again or given up
		err = w.conn.Commit(ctx)
		if isDone = err == nil || depth > 0 || w.random.IntN(2) == 0; err != nil && depth == 0 {
			if _, aborted := w.conn.Get(ctx, "a"); aborted != nil {
				break
			}
		}
	}
	if err != nil || w.random.IntN(2) == 0 {
		_ = w.conn.Rollback(ctx)
	}
	return err
}

// unseen begins a transaction behind the stack's back, and so must clear the cache itself.
func (w *world) unseen(do work) error {
	defer w.clear()
	return w.inContext(w.Context(), w.base.InTx, do)
}

func (w *world) clear() {
	for _, options := range w.options {
		if cache, ok := options.(interface{ Clear() }); ok {
			cache.Clear()
		}
	}
}
