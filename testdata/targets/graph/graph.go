// Package graph has interfaces that hand out others, in every way.
package graph

import (
	"context"
	"io"
	"io/fs"
	"iter"
	"net"
	"net/http"
)

type Repo[K comparable, V any] interface {
	Get(ctx context.Context, key K) (V, error)
	Scan(ctx context.Context) (Cursor[V], error)
	Keys(ctx context.Context) Cursor[K]
	Sub(name string) Repo[K, V]
	Counts() Repo[K, int]
	InTx(ctx context.Context, fn func(Repo[K, V]) error) error
	Begin(ctx context.Context) (Tx[V], error)
	All(ctx context.Context) iter.Seq2[V, error]
	Join(others ...Repo[K, V]) []Repo[K, V]
}

type Cursor[T any] interface {
	Next() bool
	Value() T
	Err() error
}

type Tx[T any] interface {
	Put(ctx context.Context, value T) error
	Commit() error
	Rollback() error
}

// Node and Edge are mutually recursive.
type Node interface {
	Edges() map[string]Edge
	Children() iter.Seq[Node]
	Walk(visit func(n Node, depth int) (next Edge, err error)) error
	Open(name string) (fs.File, error)
	Dial(ctx context.Context) (net.Conn, error)
	Fetch(r *http.Request) (*http.Response, error)
	Create(ctx context.Context) (w io.WriteCloser, undo func() Node, err error)
}

type Edge interface {
	Ends() (from, to Node)
	Sealed() Marked
	Events(ctx context.Context) (Events, error)
}

type Events interface {
	Recv() (string, error)
	Context() context.Context
}

type Marked interface {
	Name() string
	mark()
}

// Rows is a stream of its own type.
type Rows interface {
	Next(ctx context.Context) (int, bool, error)
	Filter(keep func(int) bool) Rows
	Close(ctx context.Context) error
}

type Factory func(ctx context.Context) (Node, func(Edge), error)

type Writer interface {
	http.ResponseWriter
	http.Flusher
	Fork() Writer
}
