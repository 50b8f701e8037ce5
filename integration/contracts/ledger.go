package contracts

import (
	"context"
	"database/sql"
)

// Ledger has a transaction travel in each of the ways that one can.
//
//go:generate go tool decogen --config ledger.yaml --follow Ledger,LedgerTx
//go:generate go tool decogen --config ledger.yaml --type Ledger --name Joined --out joined_decogen.go --joins-tx
type Ledger interface {
	Statements
	GetIn(ctx context.Context, tx *sql.Tx, key string) (int, error)
	AddIn(ctx context.Context, tx *sql.Tx, key string, n int) error
	GetOn(ctx context.Context, on Querier, key string) (int, error)
	AddOn(ctx context.Context, on Querier, key string, n int) error
	WithTx(tx *sql.Tx) Ledger

	InTx(ctx context.Context, fn func(ctx context.Context) error) error
	Atomically(ctx context.Context, fn func(Ledger) error) error
	Locked(ctx context.Context, fn func(*sql.Tx) error) error
	Begin(ctx context.Context) (LedgerTx, error)
}

// Statements read and write.
type Statements interface {
	Get(ctx context.Context, key string) (int, error)
	Add(ctx context.Context, key string, n int) error
}

// LedgerTx is followed, and has decorators of its own too.
//
//go:generate go tool decogen --config ledger.yaml
type LedgerTx interface {
	Statements
	Commit() error
	Rollback() error
}

// Manager begins the transactions that Joined joins.
//
//go:generate go tool decogen --with timeout
type Manager interface {
	InTx(ctx context.Context, fn func(ctx context.Context) error) error
}

// A Querier is a database or a transaction.
type Querier interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}
