package support

import (
	"context"
	"sync/atomic"
)

// decogenPool hands out its members in turn.
type decogenPool[T any] struct {
	members []T
	turn    atomic.Uint64
	free    chan T // the members not in use, if each takes one call at a time
}

func decogenNewPool[T any](first T, others []T, exclusive bool) *decogenPool[T] {
	p := &decogenPool[T]{members: append([]T{first}, others...)}
	if exclusive {
		p.free = make(chan T, len(p.members))
		for _, member := range p.members {
			p.free <- member
		}
	}
	return p
}

// wait returns a member, however long that takes.
func (p *decogenPool[T]) wait() T {
	if p.free != nil {
		return <-p.free
	}
	return p.members[(p.turn.Add(1)-1)%uint64(len(p.members))]
}

// take is wait, but gives up when ctx ends.
func (p *decogenPool[T]) take(ctx context.Context) (member T, err error) {
	if p.free == nil || ctx == nil {
		return p.wait(), nil
	}
	select {
	case member = <-p.free:
		return member, nil
	default:
	}
	select {
	case member = <-p.free:
		return member, nil
	case <-ctx.Done():
		return member, ctx.Err()
	}
}

func (p *decogenPool[T]) give(member T) {
	if p.free != nil {
		p.free <- member
	}
}
