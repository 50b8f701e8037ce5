// Package transactions shows what decorators do inside a transaction, and how they follow one.
package transactions

import "context"

// Bank runs a transaction in a callback, and passes it on in the context.
//
//go:generate go tool decogen --with retry
type Bank interface {
	InTx(ctx context.Context, fn func(ctx context.Context) error) error
	GetBalance(ctx context.Context, accountID int) (int, error)
}

// Store returns its transaction.
//
//go:generate go tool decogen --with log --follow Tx
type Store interface {
	Begin(ctx context.Context) (Tx, error)
}

// Tx needs no directive of its own.
type Tx interface {
	Deposit(ctx context.Context, accountID, cents int) error
	Commit() error
	Rollback() error
}
