// Package txs knows which calls are inside a transaction.
//
// Each layer of a stack keeps a [Tx] for each transaction that it sees begin. A later
// call finds that Tx in one of three ways, which are the ways that a transaction travels:
//
//   - In a context. The begin marks the context that it hands out (scope.go).
//   - In a value. A followed value has the Tx in a field. A value that is passed back as
//     an argument is looked up by its identity, or known by its methods (values.go),
//     and is let go of if nobody ends its transaction (custody.go).
//   - On a connection. The receiver counts its open transactions (connection.go).
//
// With the Tx, a call can put work off until the end (postpone.go), or use a lock that
// the begin holds (held.go and turn.go).
package txs

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// A Tx is a transaction as one layer sees it. A nil Tx stands for none. It is safe for
// concurrent use.
//
// A Tx may also be no transaction itself, and only lead to those that its calls are inside. So
// it is for a value that was handed out inside a transaction, and for a connection, whose calls
// are inside the transactions that it has begun.
//
// A transaction that runs in a callback is over at [Tx.End], when its begin returns. One that its
// begin has left open is over at [Tx.Finish], when the caller commits or rolls back.
type Tx struct {
	scope      *Scope // of the layer that saw it begin, or nil
	target     string // the interface that began it
	inCallback bool   // it ends when its begin returns
	leased     *Tx    // if it is a lease: the transaction that it stands for

	started   atomic.Bool           // calls that carry it are inside it
	enclosing atomic.Pointer[[]*Tx] // the others that its calls are inside, or nil; never changed in place

	mu        sync.Mutex
	ctx       context.Context // of its begin, or nil; it changes only if the transaction is abandoned
	watched   bool            // the layer will see it end
	finished  bool            // it has been committed or rolled back
	committed bool
	postponed []postponed // to do at its end
	values    []any       // that stand for it in arguments
	resource  any         // that its begin holds
	turns     *turns      // at that resource, if only one call may use it at a time
	nesting   nesting     // of a connection
	custody   custody     // of its values, if its begin has left it open
}

// Begin returns the Tx of a begin of target, for a layer that does not track its end.
func Begin(ctx context.Context, target string) *Tx {
	tx := &Tx{ctx: ctx, target: target}
	tx.started.Store(true)
	return tx
}

// join returns a Tx that is open while one of around is. If there are none, the transaction
// was begun out of sight, and so is taken to stay open.
func join(around []*Tx) *Tx {
	tx := &Tx{}
	tx.started.Store(len(around) == 0)
	tx.setEnclosing(around)
	return tx
}

func (tx *Tx) setEnclosing(around []*Tx) {
	if len(around) == 0 {
		tx.enclosing.Store(nil)
	} else {
		tx.enclosing.Store(&around)
	}
}

func (tx *Tx) around() []*Tx {
	if around := tx.enclosing.Load(); around != nil {
		return *around
	}
	return nil
}

// Start says that the begin has succeeded, and that the layer will see the end.
func (tx *Tx) Start() {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	if !tx.finished { // an implementation may call back after its begin has returned
		tx.watched = true
		tx.started.Store(true)
	}
}

// StartUnwatched is Start for a transaction whose end the layer will not see.
func (tx *Tx) StartUnwatched() { tx.started.Store(true) }

// Open reports whether a call on what belongs to tx is inside a transaction.
func (tx *Tx) Open() bool {
	return tx != nil && (tx.started.Load() || tx.enclosing.Load() != nil && tx.isEnclosed())
}

func (tx *Tx) isEnclosed() bool { return slices.ContainsFunc(tx.around(), (*Tx).Open) }

// Context returns the context of the begin, without its cancellation.
func (tx *Tx) Context() context.Context {
	if ctx := tx.beginContext(); ctx != nil {
		return context.WithoutCancel(ctx)
	}
	return context.Background()
}

func (tx *Tx) beginContext() context.Context {
	if tx == nil {
		return nil
	}
	tx.mu.Lock()
	defer tx.mu.Unlock()
	return tx.ctx
}

// End says that the begin which ran tx in a callback has returned. What was postponed is
// done, and nothing is inside tx any more.
func (tx *Tx) End() { tx.EndWith(nil) }

// EndWith is [Tx.End] for a begin that has returned err.
func (tx *Tx) EndWith(err error) {
	defer tx.started.Store(false)
	if tx.isConnection() {
		tx.endAllLevels()
	}
	tx.finish(InDoubt(tx.ctx, err))
}

// Finish says that tx has been committed or rolled back through something that its begin
// handed out. What was postponed is done. The contexts and values of tx stay inside it,
// because the implementation still finds the transaction in them.
func (tx *Tx) Finish() { tx.FinishWith(nil) }

// FinishWith is [Tx.Finish] for a Commit that has returned err.
func (tx *Tx) FinishWith(err error) {
	if tx == nil {
		return
	}
	if tx.leased != nil {
		tx.endLease(err)
		return
	}
	inDoubt := err != nil && InDoubt(tx.beginContext(), err)
	if !tx.inCallback && tx.scope != nil {
		tx.finish(inDoubt)
		return
	}
	// The real end may be still to come: that of the begin, or of a transaction around tx.
	for _, each := range withEnclosing([]*Tx{tx}) {
		each.workEarly(inDoubt)
	}
}

// finish lets go of all that tx holds, and does what was postponed.
func (tx *Tx) finish(inDoubt bool) {
	tx.mu.Lock()
	due := tx.postponed
	tx.finished, tx.postponed = true, nil
	tx.forgetValues()
	tx.releaseResource()
	tx.mu.Unlock()
	tx.do(due, inDoubt)
}

// InDoubt reports whether a write or a commit with ctx, which has returned err, may still be
// carried out. The context counts too, because many stores hide its error in one of their own.
func InDoubt(ctx context.Context, err error) bool {
	return err != nil && (calls.Context(ctx).Err() != nil || calls.IsUnknownOutcome(err))
}

// findAround returns the transactions that a call with ctx and values is directly inside.
// A value is the Tx of the call's receiver, or one of its arguments. counts picks among the
// marks of ctx, and takes them all if it is nil.
func findAround(ctx context.Context, values []any, counts func(*Tx) bool) (found []*Tx) {
	for m := markOf(ctx); m != nil; m = m.outer {
		if counts == nil || counts(m.tx) {
			found = append(found, m.tx)
		}
	}
	for _, value := range values {
		if tx, isTx := value.(*Tx); !isTx {
			found = append(found, findByValue(value)...)
		} else if tx != nil {
			found = append(found, tx)
		}
	}
	return found
}

// withEnclosing returns txs and all that are around them, each once, the nearest first.
func withEnclosing(txs []*Tx) (all []*Tx) {
	add := func(txs []*Tx) {
		for _, tx := range txs {
			if !slices.Contains(all, tx) {
				all = append(all, tx)
			}
		}
	}
	add(txs)
	for i := 0; i < len(all); i++ {
		add(all[i].around())
	}
	return all
}
