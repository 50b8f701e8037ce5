package follow_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"testing"

	"github.com/cenkalti/backoff/v5"
	"github.com/sony/gobreaker/v2"

	. "github.com/decogen/decogen/integration/follow"
)

func TestAGuardHoldsAtAnyDepth(t *testing.T) {
	ctx, denied := t.Context(), errors.New("denied")
	for name, guard := range map[string]func(Store) Store{
		"typed": StoreWithHooks{BeforePut: func(context.Context, string, string) error { return denied }}.Wrap,
		"general": StoreWithHooks{Before: func(_ context.Context, method string, _ []slog.Attr) error {
			return map[string]error{"Store.Put": denied}[method]
		}}.Wrap,
		"intercept": StoreWithIntercept{Func: func(ctx context.Context, method string, _ []any, next func(context.Context) ([]any, error)) error {
			if method == "Store.Put" {
				return denied
			}
			return errOf(next(ctx))
		}}.Wrap,
	} {
		t.Run(name, func(t *testing.T) {
			base := &memory{}
			is(t, guard(base).With("a").InTx(ctx, func(s Store) error { return s.With("b").Put(ctx, "k", "v") }), denied)
			is(t, guard(base).Batch(ctx, func(s Store) error { return s.Put(ctx, "k", "v") }), denied)
			equal(t, base.calls, 0)
		})
	}
}

func TestAFollowedValueHasTheSameLayersAndState(t *testing.T) {
	var j journal
	var stats StoreWithStats
	ctx, base := t.Context(), &memory{}
	store := ChainStore(base, StoreWithLog{Logger: j.logger()}.Wrap, stats.Wrap, StoreWithOTel{}.Wrap, StoreWithRecover{}.Wrap)
	equal(t, StoreLayers(store.With("a")), StoreLayers(store))
	equal(t, store.With("") == nil, true)

	tx := first(store.Begin(ctx))
	equal(t, store.Owns(tx) && store.With("a").Owns(tx), true)
	var recovered *StorePanicError
	equal(t, errors.As(tx.Put(ctx, "panic", "v"), &recovered) && recovered.Method == "Tx.Put", true)
	is(t, tx.Put(ctx, "k", "conflict"), nil)
	is(t, tx.Commit(), errBroken)
	equal(t, j.of("Tx.")[1:], []string{"level=INFO msg=Tx.Put args.key=k args.value=[REDACTED]", "level=ERROR msg=Tx.Commit error=broken"})
	equal(t, stats.Snapshot()["Tx.Commit"].Errors, 1)
	equal(t, stats.Snapshot()["Owns"].Calls, 2)
}

func TestRetryFollowsButNotIntoATransaction(t *testing.T) {
	ctx, base := t.Context(), &memory{}
	store := StoreWithRetry{BackOff: func() backoff.BackOff { return &backoff.ZeroBackOff{} }}.Wrap(base)
	is(t, errOf(store.With("a").Get(ctx, "bad")), errBroken)
	equal(t, base.calls, 3)

	base.calls = 0 // the whole transaction is tried three times, and its statement once in each
	is(t, store.InTx(ctx, func(s Store) error { return s.Put(ctx, "bad", "") }), errBroken)
	equal(t, base.calls, 3)

	base.calls = 0
	tx := first(store.Begin(ctx))
	is(t, tx.Put(ctx, "bad", ""), errBroken)
	is(t, tx.Commit(), nil)
	equal(t, base.calls, 1)
}

func TestCacheSeesWritesThroughFollowedValues(t *testing.T) {
	ctx, base := t.Context(), &memory{value: "0"}
	store := new(StoreWithCache).Wrap(base)
	reads := func(s Store, want string) {
		t.Helper()
		equal(t, first(s.Get(ctx, "k")), want)
	}
	reads(store, "0")
	is(t, store.With("a").Put(ctx, "k", "1"), nil)
	reads(store, "1")

	is(t, store.InTx(ctx, func(s Store) error {
		err := s.Put(ctx, "k", "2")
		reads(store, "1") // and caches it again
		reads(s, "2")
		return err
	}), nil)
	reads(store, "2")

	tx := first(store.Begin(ctx))
	is(t, tx.Put(ctx, "k", "3"), nil)
	reads(store, "2")
	is(t, tx.Commit(), nil)
	reads(store, "3")

	is(t, store.Batch(ctx, func(s Store) error { return s.Put(ctx, "k", "4") }, func(Store) error { reads(store, "3"); return nil }), nil)
	reads(store, "4")

	base.calls = 0
	reads(store, "4")
	equal(t, base.calls, 0)
}

func TestLockCoversResultsAndIsNotTakenAgainInACallback(t *testing.T) {
	ctx, base := t.Context(), &memory{}
	store := StoreWithLock{}.Wrap(base)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			is(t, store.With("a").Put(ctx, "k", "v"), nil)
			is(t, store.InTx(ctx, func(s Store) error { return s.With("a").Put(ctx, "k", "v") }), nil)
		})
	}
	group.Wait()
	equal(t, base.calls, 16)
}

func TestAnOpenBreakerLetsATransactionEnd(t *testing.T) {
	breaker := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{ReadyToTrip: func(gobreaker.Counts) bool { return true }})
	tx := first(StoreWithBreaker{Breaker: breaker}.Wrap(&memory{}).Begin(t.Context()))
	is(t, tx.Put(t.Context(), "bad", ""), errBroken)
	is(t, tx.Put(t.Context(), "k", ""), gobreaker.ErrOpenState)
	is(t, tx.Rollback(), nil)
}

func TestFallbackDoesNotFollow(t *testing.T) {
	base := &memory{}
	equal(t, StoreWithFallback{Fallback: &memory{}}.Wrap(base).With("a") == base, true)
}

func TestIntercept(t *testing.T) {
	var seen []string
	ctx, base := t.Context(), &memory{value: "v"}
	store := StoreWithIntercept{Func: func(ctx context.Context, method string, args []any, next func(context.Context) ([]any, error)) error {
		if method == "Store.Owns" {
			return errBroken
		}
		results, err := next(ctx)
		if err != nil {
			_, err = next(ctx)
		}
		seen = append(seen, fmt.Sprint(method, args, len(results), results[:min(len(results), len(args))], err))
		return err
	}}.Wrap(base)
	equal(t, first(store.Get(ctx, "k")), "v")
	is(t, first(store.Begin(ctx)).Put(ctx, "bad", "w"), errBroken)
	equal(t, seen, []string{"Store.Get[k] 1 [v] <nil>", "Store.Begin[] 1 [] <nil>", "Tx.Put[bad w] 0 [] broken"})
	equal(t, panicOf(func() { store.Owns(nil) }), any(errBroken))
	equal(t, StoreWithIntercept{}.Wrap(base) == base, true)
}
