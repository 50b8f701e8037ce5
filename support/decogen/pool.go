package decogen

import "github.com/decogen/decogen/support/guards"

// A Pool hands out the implementations of the pool kind in turn. It would be an alias, but Go 1.22
// has no generic ones.
type Pool[T any] struct{ guards.Pool[T] }

// NewPool returns a pool of first, the wrapped value, and others. If exclusive is set, each of them
// takes one call at a time.
func NewPool[T any](first T, others []T, exclusive bool) *Pool[T] {
	p := &Pool[T]{}
	p.Fill(first, others, exclusive)
	return p
}
