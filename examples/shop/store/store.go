// Package store keeps the shop's data in SQLite. It knows nothing of logs, permissions or retries.
package store

import (
	"context"
	"errors"
)

// One directive covers the package, and any store that is added to it later.
//go:generate go tool decogen --type *Store --with log,hooks,retry,timeout --signal ErrNotFound

// ErrNotFound is an ordinary answer, and no failure.
var ErrNotFound = errors.New("not found")

type User struct {
	ID    int64
	Email string
	Admin bool
}

type Product struct {
	ID    int64
	Name  string
	Cents int64
}

type Order struct {
	ID, UserID int64
	ProductIDs []int64
	Cents      int64
}

type UserStore interface {
	GetByToken(ctx context.Context, token string) (*User, error)
}

type ProductStore interface {
	Get(ctx context.Context, id int64) (*Product, error)
	List(ctx context.Context, limit int) ([]Product, error)
	Delete(ctx context.Context, id int64) error
}

type OrderStore interface {
	// Create sets the ID of order.
	Create(ctx context.Context, order *Order) error
	CountByUser(ctx context.Context, userID int64) (count int, err error)
}
