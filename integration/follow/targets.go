// Package follow holds the targets that --follow and --stream are tested on.
package follow

import (
	"context"
	"errors"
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
	CopyTo(ctx context.Context, to Store) error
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

// Bank declares what its methods are. Its transactions travel in the context.
//
//go:generate go tool decogen --with log,stats,retry,timeout,breaker,cache,fallback,pool,lock --cache Balance --invalidate Pay --role read:Balance,write:Pay --signal ErrNoAccount --table
type Bank interface {
	Rates
	Pay(ctx context.Context, id string) error
	InTx(ctx context.Context, fn func(ctx context.Context) error) error
	Watch(ctx context.Context) (<-chan int, error)
}

// ErrNoAccount is an answer.
var ErrNoAccount = errors.New("no such account")

// Rates cannot meet a transaction.
//
//go:generate go tool decogen --with retry,breaker,cache,fallback,pool,lock --cache Balance --role read:Balance
type Rates interface {
	Balance(ctx context.Context, id string) (int, error)
}

// Session is itself inside the transactions that it begins.
//
//go:generate go tool decogen --with log,retry
type Session interface {
	Get(ctx context.Context, key string) (string, error)
	Begin() error
	Commit() error
	Rollback() error
}

// Unit returns the context of its transaction.
//
//go:generate go tool decogen --with retry
type Unit interface {
	Get(ctx context.Context, key string) (string, error)
	Begin(ctx context.Context) (context.Context, error)
	Commit(ctx context.Context) error
	Rollback(ctx context.Context) error
}

// Feeds returns streams that end in each way.
//
//go:generate go tool decogen --with log,stats,hooks,otel,timeout,lock,breaker --stream * --signal ErrDone --role step:Crank.Turn,end:Crank.Halt --optional io.ReadCloser:Sizer --force lock:All.stream,breaker:All.stream
type Feeds interface {
	Chat(ctx context.Context) (Duplex, error)
	Scan(ctx context.Context) (Cursor, error)
	Wind(ctx context.Context) (Crank, error)
	All(ctx context.Context) iter.Seq2[int, error]
	Fetch(ctx context.Context, password string) (io.ReadCloser, error)
}

// ErrDone ends a Cursor.
var ErrDone = errors.New("no more items")

// The streams of Feeds, and what one may have besides.
type (
	Duplex interface {
		Send(n int) error
		Recv() (int, error)
		CloseSend() error
	}
	Cursor interface {
		Next() (int, error)
		Stop()
	}
	Crank interface {
		Turn() (int, error)
		Halt() error
	}
	Sizer interface{ Size() int64 }
)
