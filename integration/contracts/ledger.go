package contracts

import (
	"context"
	"database/sql"
)

// Ledger has a transaction travel in each of the ways that one can.
//
//go:generate go tool decogen --config ledger.yaml --follow Ledger,LedgerTx,Statements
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
	WithTransaction(ctx context.Context, fn func(Session) error) error

	BeginContext(ctx context.Context) (context.Context, error)
	CommitTx(ctx context.Context) error
	RollbackTx(ctx context.Context) error
}

// A Session is a context of a transaction's own type.
type Session interface {
	context.Context
	SessionID() string
}

// Statements read and write.
type Statements interface {
	Get(ctx context.Context, key string) (int, error)
	Add(ctx context.Context, key string, n int) error
}

// LedgerTx is followed, and has decorators of its own too.
//
//go:generate go tool decogen --config ledger.yaml --follow LedgerTx,Statements
type LedgerTx interface {
	Statements
	Table() Statements
	Begin(ctx context.Context) (LedgerTx, error)
	Commit() error
	Rollback() error
}

// LedgerConn is itself inside its transactions, which nest.
//
//go:generate go tool decogen --config ledger.yaml
type LedgerConn interface {
	Statements
	Begin(ctx context.Context) error
	Commit(ctx context.Context) error
	Rollback(ctx context.Context) error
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
