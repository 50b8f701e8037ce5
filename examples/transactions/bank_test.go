package transactions

import (
	"context"
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/cenkalti/backoff/v5"
)

// brokenBank fails each read, and says when it gets one.
type brokenBank struct{}

func (brokenBank) InTx(ctx context.Context, fn func(context.Context) error) error { return fn(ctx) }

func (brokenBank) GetBalance(_ context.Context, accountID int) (int, error) {
	fmt.Println("reading account", accountID)
	return 0, errors.New("connection reset")
}

func noWait() backoff.BackOff { return &backoff.ZeroBackOff{} }

func Example_retry() {
	ctx := context.Background()
	bank := BankWithRetry{Attempts: 3, BackOff: noWait}.Wrap(brokenBank{})

	_, _ = bank.GetBalance(ctx, 1) // outside: three attempts
	_ = bank.InTx(ctx, func(ctx context.Context) error {
		_, err := bank.GetBalance(ctx, 2) // inside: one attempt
		return err
	})
	// Output:
	// reading account 1
	// reading account 1
	// reading account 1
	// reading account 2
}

type memory struct{}

func (memory) Begin(context.Context) (Tx, error)       { return memory{}, nil }
func (memory) Deposit(context.Context, int, int) error { return nil }
func (memory) Commit() error                           { return nil }
func (memory) Rollback() error                         { return sql.ErrTxDone }

func deposit(ctx context.Context, store Store) error {
	tx, err := store.Begin(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := tx.Deposit(ctx, 7, 100); err != nil {
		return err
	}
	return tx.Commit()
}

func TestTheCallsOnAFollowedTransactionAreLogged(t *testing.T) {
	steady := func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey || a.Key == "duration" {
			return slog.Attr{}
		}
		return a
	}
	var log strings.Builder
	logger := slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{ReplaceAttr: steady}))
	if err := deposit(t.Context(), StoreWithLog{Logger: logger}.Wrap(memory{})); err != nil {
		t.Fatal(err)
	}
	if log.String() != wantLog {
		t.Errorf("got:\n%swant:\n%s", &log, wantLog)
	}
}

//go:embed log.txt
var wantLog string
