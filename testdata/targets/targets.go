// Package targets has targets of every form, and of shapes that the cases lack.
package targets

import (
	"bytes"
	"context"
	"crypto/sha256"
	"io"
	"net"
	"reflect"
	"syscall"
	"unsafe"
)

type Handler func(ctx context.Context, request string, options ...int) (string, error)

// Factorial has a comment.
func Factorial(n int) int { return n }

func Map[S ~[]E, E, R any](values S, convert func(E) R) ([]R, error) { return nil, nil }

type Mapper[A comparable, B any] func(A) (B, error)

// Queue's methods call its type parameter by other names.
type Queue[T any] struct{ items []T }

func (q *Queue[E]) Push(item E)       {}
func (q Queue[X]) Peek() (X, bool)    { return q.items[0], true }
func (q *Queue[_]) Len() int          { return 0 }
func (q *Queue[T]) Copy() *Queue[T]   { return q }
func (q *Queue[T]) hidden(item T) int { return 0 }

// Outer has promoted methods, and one declared on an alias.
type Outer struct {
	*bytes.Buffer
	Queue[string]
	io.Closer
}

type alias = Outer

func (alias) OnAlias() {}

type Pointer = *Outer

type Names []string

func (n Names) First() string { return n[0] }

type (
	store interface{ Get(key string) (int, error) }
	Store interface{ Put(key string, value int) error }
)

type Odd[P interface{ *T }, T any, E error] interface {
	Fill(into P) E
	Sum() [sha256.Size]byte
	Word() [unsafe.Sizeof(uint32(0))]byte
	Errno() (int, syscall.Errno)
	Net(ctx context.Context) (net.Conn, net.Error)
	Tagged(struct {
		io.Reader
		A int "k:\"a`b\""
	})
}

type Blank[_ any, _ comparable] interface{ Ping() error }

// Sealed has a foreign method that is more than a marker, and a method of its own name.
type Sealed interface {
	reflect.Type
	Sealed()
}

type Body interface{ io.Reader }

type Resetter interface{ Reset() }
