package contracts

import (
	"context"
	"errors"
	"net/http"

	"github.com/jackc/pgx/v5"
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

// Pgx is the interface that sqlc writes for a pgx pool.
//
//go:generate go tool decogen --edition 2 --with hooks,retry,ratelimit,bulkhead,breaker,pool --role read:Query
type Pgx interface {
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
	SendBatch(ctx context.Context, batch *pgx.Batch) pgx.BatchResults
}

// Client is an http.Client.
//
//go:generate go tool decogen --edition 2 --strict --with hooks,retry,fallback,ratelimit,bulkhead,breaker --fails Unavailable
type Client interface {
	Do(req *http.Request) (*http.Response, error)
}

// Unavailable makes a failure of a 503.
func Unavailable(response *http.Response) error {
	if response.StatusCode == http.StatusServiceUnavailable {
		return errors.New(response.Status)
	}
	return nil
}

// Signer is there to change a request. It is generic, as the helpers for requests and rows may have to be.
//
//go:generate go tool decogen --edition 2 --with retry,breaker --role read:Fetch --force retry:Sign,retry:Fetch
type Signer[Key any] interface {
	Sign(key Key, req *http.Request) error
	Fetch(ctx context.Context, req *http.Request) (pgx.Rows, error)
}

// Transport is an http.RoundTripper under each kind that can refuse a request. Its edition retries a refusal.
//
//go:generate go tool decogen --with hooks,intercept,retry,ratelimit,bulkhead,breaker --force retry:RoundTrip
type Transport interface {
	RoundTrip(req *http.Request) (*http.Response, error)
}
