// Package stacks holds the code of the manual's page on stacks.
package stacks

import (
	"context"
	"errors"
)

//go:generate go tool decogen --type *Store --with log,hooks,retry,timeout --signal ErrNotFound

type UserStore interface {
	Get(ctx context.Context, id int) (*User, error)
}

type OrderStore interface {
	Count(ctx context.Context) (int, error)
	Create(ctx context.Context, order *Order) error
}

//go:generate go tool decogen --with log,hooks,cache,retry,timeout --signal ErrNotFound
type ProductStore interface {
	//decogen:cache
	Get(ctx context.Context, id int) (Product, error)
}

type (
	User    struct{ ID int }
	Order   struct{ ID, UserID int }
	Product struct{ ID int }
)

var ErrNotFound = errors.New("not found")
