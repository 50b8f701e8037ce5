// Package follow holds the targets that --follow and --stream are tested on.
package follow

import (
	"context"
	"io"
	"iter"

	"github.com/jackc/pgx/v5"
)

// Store hands out itself and a transaction.
//
//go:generate go tool decogen --with log,hooks,stats,otel,prometheus,intercept,retry,timeout,breaker,cache,recover,lock,fallback --follow Store,Tx --cache Get --invalidate Put --redact Tx.Put.value
type Store interface {
	Get(ctx context.Context, key string) (string, error)
	Put(ctx context.Context, key, value string) error
	With(tenant string) Store
	InTx(ctx context.Context, fn func(Store) error) error
	Batch(ctx context.Context, steps ...func(Store) error) error
	Begin(ctx context.Context) (Tx, error)
	Owns(tx Tx) bool
}

// Tx is reached only through Store.
type Tx interface {
	Put(ctx context.Context, key, value string) error
	Commit() error
	Rollback() error
}

// Files returns each form of stream.
//
//go:generate go tool decogen --with log,stats,otel,prometheus,timeout --stream *
type Files interface {
	Open(ctx context.Context, name string) (io.ReadCloser, error)
	Create(ctx context.Context, name string) (io.WriteCloser, error)
	List(ctx context.Context) iter.Seq2[string, error]
	Query(ctx context.Context) (pgx.Rows, error)
}

// Flat is what the benchmarks follow by hand.
//
//go:generate go tool decogen --with log,otel,prometheus
type Flat interface {
	With(tenant string) Store
}
