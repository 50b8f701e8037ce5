// Package postgres holds a small bank, for a test of the recommended stack on a real PostgreSQL.
package postgres

import (
	"context"
	"errors"
)

// A Payment is the arguments of a query, as sqlc would declare them.
type Payment struct {
	Request int64 // which the database does not hold unique, so that a repetition shows
	Account int
	Amount  int64
}

// Validate refuses a payment of nothing.
func (p Payment) Validate() error {
	if p.Amount == 0 {
		return errors.New("the amount is zero")
	}
	return nil
}

// Querier has the queries.
type Querier interface {
	GetBalance(ctx context.Context, id int) (int64, error)
	AddToBalance(ctx context.Context, arg Payment) error
	RecordPayment(ctx context.Context, arg Payment) error
	// Deposit does both of those in one statement, and so needs no transaction.
	Deposit(ctx context.Context, arg Payment) error
}

// Store is what a program that uses sqlc puts around its queries.
//
//go:generate go tool decogen --config stack.yaml --follow Querier --role begin:ExecTx --force bulkhead:ExecTx
type Store interface {
	Querier
	ExecTx(ctx context.Context, fn func(Querier) error) error
}

// Bank has its transactions in a context, or else in a value as database/sql does.
//
//go:generate go tool decogen --config stack.yaml --follow Tx --role begin:InTx
type Bank interface {
	Querier
	InTx(ctx context.Context, fn func(ctx context.Context) error) error
	Begin(ctx context.Context) (Tx, error)
}

// A Tx is a transaction of a Bank.
type Tx interface {
	Querier
	Commit() error
	Rollback() error
}
