package decogen

import "github.com/decogen/decogen/support/guards"

// Pool would be an alias, but Go 1.22 has no generic ones.
type Pool[T any] struct{ guards.Pool[T] }

func NewPool[T any](first T, others []T, exclusive bool) *Pool[T] {
	p := &Pool[T]{}
	p.Fill(first, others, exclusive)
	return p
}
