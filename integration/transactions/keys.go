package transactions

import (
	"context"
	"database/sql"
)

// An Order is data that a begin gives to its callback.
type Order struct{ Buyer string }

// OrderBesideValue gives an Order beside the transaction.
//
//go:generate go tool decogen --edition 2 --strict --with cache --cache GetBuyer
type OrderBesideValue interface {
	WithOrder(ctx context.Context, id int, fn func(tx *sql.Tx, order *Order) error) error
	GetBuyer(ctx context.Context, order *Order) (string, error)
}

// OrderBesideContext gives it beside a context, so it may or may not stand for the transaction.
//
//go:generate go tool decogen --edition 2 --strict --with cache --cache GetBuyer
type OrderBesideContext interface {
	InTx(ctx context.Context, fn func(ctx context.Context, order *Order) error) error
	GetBuyer(ctx context.Context, order *Order) (string, error)
}
