// Package store was generated with version 1 of the support package, as were its
// neighbours. Never regenerate them: they show that such a module can be upgraded.
package store

import (
	"context"
	"io"
)

type User struct{ Name, Password string }

//go:generate decogen --with log,stats,breaker --follow Tx --stream Export
type Store interface {
	Begin(ctx context.Context) (Tx, error)
	Export(ctx context.Context, user User) (io.ReadCloser, error)
	Owns(tx Tx) bool
}

type Tx interface {
	Commit() error
	Rollback() error
}
