package main

import "context"

//go:generate go tool decogen --with retry
type Orders interface {
	Get(ctx context.Context, id string) (*Order, error)
	Create(ctx context.Context, order *Order) error
	Invoice(ctx context.Context, id string) (*Invoice, error)
}

// DeclaredOrders is Orders, with the roles that decogen could not be sure of.
//
//go:generate go tool decogen --with retry
type DeclaredOrders interface {
	Get(ctx context.Context, id string) (*Order, error)

	//decogen:role idempotent
	Create(ctx context.Context, order *Order) error

	//decogen:role read
	Invoice(ctx context.Context, id string) (*Invoice, error)
}

type Order struct{ ID string }

type Invoice struct{ OrderID string }
