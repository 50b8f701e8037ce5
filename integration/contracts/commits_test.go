package contracts_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	. "github.com/decogen/decogen/integration/contracts"
)

var errConflict = &pgconn.PgError{Code: "40001"}

// A till counts the transactions that it begins. Its commits end as its answers say, and then succeed.
type till struct {
	begins  int
	answers []error
}

func (b *till) InTx(_ context.Context, fn func(Drawer) error) (err error) {
	b.begins++
	if err = fn(nil); err == nil && len(b.answers) > 0 {
		err, b.answers = b.answers[0], b.answers[1:]
	}
	return err
}

func (b *till) RunInTx(ctx context.Context, fn func(Drawer) (int, *TillError)) error {
	return b.InTx(ctx, func(d Drawer) error {
		if _, err := fn(d); err != nil {
			return err
		}
		return nil
	})
}

func (b *till) WithTx(ctx context.Context, fn, afterCommit func(Drawer) error) error {
	if err := b.InTx(ctx, fn); err != nil {
		return err
	}
	return afterCommit(nil)
}

func (b *till) Transact(ctx context.Context, steps ...func(Drawer) error) error {
	return b.InTx(ctx, steps[0])
}

// callback returns one that ends as answers say, and then succeeds.
func callback(answers ...error) func(Drawer) error {
	return func(Drawer) (err error) {
		if len(answers) > 0 {
			err, answers = answers[0], answers[1:]
		}
		return err
	}
}

// repeaters returns the ways of running a failed transaction of base again. picks may be nil.
func repeaters(base Till, picks func(error) bool) map[string]Till {
	return map[string]Till{
		"retry":                 TillWithRetry{Retryable: picks}.Wrap(base),
		"retry in edition 2":    DeclaredTillWithRetry{Retryable: picks}.Wrap(base),
		"fallback":              TillWithFallback{Fallback: base, When: picks}.Wrap(base),
		"fallback in edition 2": DeclaredTillWithFallback{Fallback: base, When: picks}.Wrap(base),
		"all of them": ChainTill(base, TillWithFallback{Fallback: base, When: picks}.Wrap,
			TillWithRetry{Retryable: picks}.Wrap, DeclaredTillWithRetry{Retryable: picks}.Wrap),
	}
}

func TestWhenATransactionIsRunAgain(t *testing.T) {
	anything, nothing := func(error) bool { return true }, func(error) bool { return false }
	type scenario struct {
		callback, commit []error
		picks            func(error) bool
		begins           int
	}
	scenarios := map[string]scenario{
		"a conflict at the commit":              {commit: []error{errConflict}, begins: 2},
		"a deadlock at the commit":              {commit: []error{fmt.Errorf("commit: %w", &pgconn.PgError{Code: "40P01"})}, begins: 2},
		"a conflict that the user declines":     {commit: []error{errConflict}, picks: nothing, begins: 1},
		"another failure of the commit":         {commit: []error{errBroken}, begins: 1},
		"another failure that the user accepts": {commit: []error{errBroken}, picks: anything, begins: 2},
		"a failure of the callback":             {callback: []error{errBroken}, begins: 2},
		"a deadline in the callback":            {callback: []error{context.DeadlineExceeded}, begins: 2},
	}
	for _, unknown := range []error{
		context.DeadlineExceeded, context.Canceled, io.ErrUnexpectedEOF, syscall.ECONNRESET,
		&pgconn.PgError{Code: "57P01"}, status.Error(codes.Unavailable, "gone"), errors.Join(errConflict, io.EOF),
	} {
		scenarios[fmt.Sprintf("%q at the commit", unknown)] = scenario{commit: []error{unknown}, picks: anything, begins: 1}
	}
	for name, c := range scenarios {
		for _, method := range []string{"InTx", "RunInTx"} {
			synctest.Test(t, func(t *testing.T) {
				base := &till{}
				for way, decorated := range repeaters(base, c.picks) {
					*base = till{answers: c.commit}
					err := transact(t.Context(), decorated, method, callback(c.callback...))
					if base.begins != c.begins || (err == nil) != (c.begins > 1) {
						t.Errorf("%s, through %s of %s: %d transactions, and the error %v", name, way, method, base.begins, err)
					}
					if c.begins == 1 {
						is(t, err, c.commit[0])
					}
				}
			})
		}
	}
}

func transact(ctx context.Context, b Till, method string, fn func(Drawer) error) error {
	if method == "InTx" {
		return b.InTx(ctx, fn)
	}
	return b.RunInTx(ctx, func(d Drawer) (int, *TillError) {
		if err := fn(d); err != nil {
			return 0, &TillError{Err: err}
		}
		return 1, nil
	})
}

func TestEachAttemptHasACommitOfItsOwn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &till{answers: []error{errConflict}}
		is(t, TillWithRetry{}.Wrap(base).InTx(t.Context(), callback(nil, io.ErrUnexpectedEOF)), nil)
		equal(t, base.begins, 3)

		base = &till{answers: []error{errConflict, io.ErrUnexpectedEOF}}
		is(t, TillWithRetry{}.Wrap(base).InTx(t.Context(), callback()), io.ErrUnexpectedEOF)
		equal(t, base.begins, 2)
	})
}

func TestACallbackThatFailsAfterTheCommitRepeatsNothing(t *testing.T) {
	base := &till{}
	is(t, DeclaredTillWithRetry{}.Wrap(base).WithTx(t.Context(), callback(), callback(errBroken)), errBroken)
	equal(t, base.begins, 1)
}

func TestAnyFailureMayBeTheCommitsIfTheCallbackIsNotSeen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &till{answers: []error{errConflict, io.ErrUnexpectedEOF}}
		is(t, DeclaredTillWithRetry{}.Wrap(base).Transact(t.Context(), callback()), io.ErrUnexpectedEOF)
		equal(t, base.begins, 2)
	})
}

// A slowTill commits, and then waits for a standby for as long as it may.
type slowTill struct{ till }

func (b *slowTill) InTx(ctx context.Context, fn func(Drawer) error) error {
	_ = b.till.InTx(ctx, fn)
	<-ctx.Done()
	return ctx.Err()
}

type checkout struct{ till Till }

func (c checkout) Reconcile(ctx context.Context) error { return c.Pay(ctx) }

func (c checkout) Pay(ctx context.Context) error {
	return fmt.Errorf("pay: %w", c.till.InTx(ctx, callback()))
}

func TestACommitInDoubtStopsTheLayersOfOtherInterfaces(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &slowTill{}
		service := checkout{ChainTill(base, TillWithRetry{}.Wrap, TillWithTimeout{Timeout: time.Second}.Wrap)}
		begins := func(call func(context.Context) error) int {
			base.begins = 0
			err := call(t.Context())
			is(t, err, context.DeadlineExceeded)
			equal(t, strings.Count(err.Error(), "; not retried: the transaction may have been committed"), 1)
			return base.begins
		}
		equal(t, begins(CheckoutWithRetry{}.Wrap(service).Pay), 1)
		equal(t, begins(CheckoutWithFallback{Fallback: service}.Wrap(service).Pay), 1)
		equal(t, begins(func(ctx context.Context) error {
			return TillWithRetry{}.Wrap(&till{}).InTx(ctx, func(Drawer) error { return service.Pay(ctx) })
		}), 1)

		equal(t, begins(CheckoutWithRetry{}.Wrap(service).Reconcile), 3) // it is declared safe to repeat
		equal(t, begins(CheckoutWithRetry{SkipRetried: true}.Wrap(service).Reconcile), 1)
	})
}
