package contracts

import (
	"context"
	"errors"
)

// This file holds the targets on which a library's ways of failing are tried.

// Directory has every kind, and signals of each sort, so that each of them looks into its errors.
//
//go:generate go tool decogen --edition 2 --with log,hooks,stats,tree,record,otel,prometheus,intercept,retry,timeout,ratelimit,bulkhead,breaker,cache,recover,lock,validate,fallback,pool --cache Get --signal ErrAbsent,io/fs.PathError,IsMoved
type Directory interface {
	Get(ctx context.Context, name string) (string, error)
}

// The signals of a Directory.
var (
	ErrAbsent = errors.New("absent")
	ErrMoved  = errors.New("moved")
)

// IsMoved walks the tree of err, as most such functions do.
func IsMoved(err error) bool { return errors.Is(err, ErrMoved) }

// Till runs transactions in callbacks of several shapes. Edition 1 trusts them to be rolled back
// on a failure, and edition 2 does if they are declared or forced.
//
//go:generate go tool decogen --with retry,timeout,fallback
//go:generate go tool decogen --type Till --name DeclaredTill --out declaredtill_decogen.go --edition 2 --strict --with retry,fallback,breaker --role begin:InTx,begin:RunInTx,begin:WithTx --force Transact
type Till interface {
	InTx(ctx context.Context, fn func(Drawer) error) error
	RunInTx(ctx context.Context, fn func(Drawer) (int, *TillError)) error
	WithTx(ctx context.Context, fn, afterCommit func(Drawer) error) error
	Transact(ctx context.Context, steps ...func(Drawer) error) error
}

// A Drawer is the transaction of a Till.
type Drawer interface {
	Add(cents int)
	Commit() error
	Rollback() error
}

// TillError is a concrete error.
type TillError struct{ Err error }

func (e *TillError) Error() string { return e.Err.Error() }
func (e *TillError) Unwrap() error { return e.Err }

// Checkout is a service above a Till.
//
//go:generate go tool decogen --with retry,fallback --role idempotent:Reconcile
type Checkout interface {
	Pay(ctx context.Context) error
	Reconcile(ctx context.Context) error
}
