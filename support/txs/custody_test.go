package txs

import (
	"context"
	"runtime"
	"testing"
	"testing/synctest"
	"time"
)

// A cancellation has taken effect once synctest.Wait returns.

func TestAnAbandonedTransactionCanStillBeCommitted(t *testing.T) {
	for name, value := range map[string]any{"a pointer": &querier{"tx"}, "an ID": 7} {
		synctest.Test(t, func(t *testing.T) {
			s, d := scopeOf(store), &diary{}
			ctx, cancel := context.WithCancel(context.WithValue(t.Context(), requestKey{}, 7))
			leftOpen(ctx, s, value)
			s.PostponeWork(ctx, d.write("a"), value)
			cancel()
			synctest.Wait()
			check(t, name+" is recognized", Is(value), true)
			check(t, name+" is sure to end", s.PostponeWork(ctx, d.write("b"), value), false)
			s.FinishArgument(value)
			check(t, name+" has its work done, with nothing of its request", d.take(), []string{"ab"})
			check(t, name+" is recognized after its end", Is(value), false)
			check(t, "transactions that are kept as abandoned", handedOut.abandoned.Len(), 0)
		})
	}
}

func TestOnlySoManyAbandonedTransactionsAreKept(t *testing.T) {
	type id int
	synctest.Test(t, func(t *testing.T) {
		s, before := scopeOf(store), handedOut.count.Load()
		open, _ := leftOpen(t.Context(), s, id(-1))
		defer open.Finish()
		for i := range id(maxAbandoned + 1) {
			ctx, cancel := context.WithCancel(t.Context())
			tx, _ := leftOpen(ctx, s, i)
			defer tx.Finish()
			cancel()
			synctest.Wait()
		}
		check(t, "the oldest is recognized", Is(id(0)), false)
		check(t, "the next is", Is(id(1)), true)
		check(t, "one whose context goes on is", Is(id(-1)), true)
		check(t, "values that are kept", handedOut.count.Load()-before, maxAbandoned+1)
	})
}

func TestALeaseKeepsItsTransactionUntilItIsFreed(t *testing.T) {
	s, value, d := scopeOf(store), &querier{"tx"}, &diary{}
	var lease *Tx
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(context.WithValue(t.Context(), requestKey{}, 7))
		tx, _ := leftOpen(ctx, s, value)
		lease = tx.Lease()
		cancel()
		synctest.Wait()
	})
	runtime.GC()
	check(t, "work is sure to be done after its context has ended", s.PostponeWork(t.Context(), d.write("a"), value), true)
	check(t, "the value of that context", lease.Context().Value(requestKey{}), 7)
	runtime.KeepAlive(lease)

	for i := 0; i < 500 && Is(value); i++ {
		runtime.GC()
		time.Sleep(time.Millisecond) // for the finalizer
	}
	check(t, "it is recognized once the lease is freed", Is(value), false)
	check(t, "what was done", d.take(), nil)
}
