// Package stacks holds the targets that deco.Stack, the hooks Enter and Exit, and deco.Collect are
// tested on. Its decorators use a copy of the support package, and those of examples/shop import it.
package stacks

import (
	"context"
	"errors"
	"net/http"
)

// ErrNotFound is a signal.
var ErrNotFound = errors.New("not found")

// Store has every kind that has a layer.
//
//go:generate go tool decogen --edition 3 --with log,hooks,intercept,tree,recover,validate,retry,timeout,ratelimit,bulkhead,breaker,otel,prometheus --signal ErrNotFound
type Store interface {
	Get(ctx context.Context, id Key) (user *User, err error)
	GetOrCreate(ctx context.Context, id Key) (*User, error)
}

// A Key is valid unless it is negative.
type Key int

// ErrInvalid is what validation fails with.
var ErrInvalid = errors.New("it is negative")

// Validate is for the validate kind.
func (k Key) Validate() error {
	if k < 0 {
		return ErrInvalid
	}
	return nil
}

// User is what a Store holds.
type User struct {
	ID    int
	Email string
}

// Repo is generic.
//
//go:generate go tool decogen --edition 3 --with log,hooks,retry,timeout
type Repo[K comparable, V any] interface {
	//decogen:role read
	Get(ctx context.Context, id K) (V, error)
}

// DB hands out a Tx, which is followed.
//
//go:generate go tool decogen --edition 3 --with log,hooks --follow Tx
type DB interface {
	Begin(ctx context.Context) (Tx, error)
}

// Tx has a method with a context, and one that has only that of its begin.
type Tx interface {
	Put(ctx context.Context, id int) error
	Commit() error
	Rollback() error
}

// Lookup is a function type.
//
//go:generate go tool decogen --edition 3 --with log,hooks,timeout --qualify --role read:Call
type Lookup func(ctx context.Context, id int) (*User, error)

// Handler has its context within a request.
//
//go:generate go tool decogen --edition 3 --with log,hooks
type Handler interface {
	ServeHTTP(w http.ResponseWriter, r *http.Request)
}
