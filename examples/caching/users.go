// Package caching holds the snippets of the manual's page on the cache, so that they are
// compiled and run.
package caching

import (
	"context"
	"errors"
)

// ErrNotFound is an answer, and no failure.
var ErrNotFound = errors.New("no such user")

type User struct {
	ID    int
	Email string
	Roles []string
}

//go:generate go tool decogen --with cache --signal ErrNotFound
type Users interface {
	//decogen:cache
	//decogen:entity user=id
	Get(ctx context.Context, id int) (*User, error)

	//decogen:invalidate
	//decogen:entity user=u.ID
	Update(ctx context.Context, u *User) error

	//decogen:cache
	//decogen:entity user=result0.ID
	GetByEmail(ctx context.Context, email string) (*User, error)

	//decogen:cache
	List(ctx context.Context) ([]User, error)
}
