package cache

import "context"

// A Handle is a transaction that is passed back as an argument.
type Handle interface {
	Commit() error
	Rollback() error
}

// Ledger hands out a Handle, which is followed.
//
//go:generate go tool decogen --with cache --cache Get --invalidate Put --entity row=id --follow Handle
type Ledger interface {
	Begin(ctx context.Context) (Handle, error)
	Get(ctx context.Context, id int) (int, error)
	Put(ctx context.Context, tx Handle, id int) error
}

// Book ends its transactions itself, so it follows nothing.
//
//go:generate go tool decogen --with cache --cache Get --invalidate Put --entity row=id
type Book interface {
	Begin(ctx context.Context) (*Txn, error)
	Commit(ctx context.Context, tx *Txn) error
	Rollback(ctx context.Context, tx *Txn) error
	Get(ctx context.Context, id int) (int, error)
	Put(ctx context.Context, tx *Txn, id int) error
}

// A Txn holds the context of its begin, as a *sql.Tx does.
type Txn struct{ Ctx context.Context }
