package guards

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// A Pool hands out its members in turn.
type Pool[T any] struct {
	members []Member[T]
	turn    atomic.Uint64
	free    chan *Member[T] // those not in use, if each takes one call at a time
}

// A Member is one of the implementations in a Pool.
type Member[T any] struct {
	Value T
	busy  sync.Mutex // for the calls that need this very member
}

// Fill gives an empty pool its members.
func (p *Pool[T]) Fill(first T, others []T, exclusive bool) {
	p.members = make([]Member[T], 1+len(others))
	if exclusive {
		p.free = make(chan *Member[T], len(p.members))
	}
	for i, value := range append([]T{first}, others...) {
		if p.members[i].Value = value; exclusive {
			p.free <- &p.members[i]
		}
	}
}

// Wait returns a member, however long that takes.
func (p *Pool[T]) Wait() *Member[T] {
	member, _ := p.Take(context.Background()) // which never ends
	return member
}

// Take is Wait, but gives up when ctx ends.
func (p *Pool[T]) Take(ctx context.Context) (*Member[T], error) {
	if p.free != nil {
		return p.takeFree(calls.Context(ctx))
	}
	return &p.members[(p.turn.Add(1)-1)%uint64(len(p.members))], nil
}

func (p *Pool[T]) takeFree(ctx context.Context) (member *Member[T], _ error) {
	select {
	case member = <-p.free:
	default:
		select {
		case member = <-p.free:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	member.busy.Lock()
	return member, nil
}

// Give returns a member that Wait or Take handed out.
func (p *Pool[T]) Give(member *Member[T]) {
	if p.free != nil {
		member.busy.Unlock()
		p.free <- member
	}
}

// HoldFirst waits until the first member is free, for a call that no other can
// take. Call what it returns when the call ends.
func (p *Pool[T]) HoldFirst() (release func()) { return p.hold(&p.members[0]) }

func (p *Pool[T]) hold(member *Member[T]) (release func()) {
	if p.free == nil {
		return func() {}
	}
	member.busy.Lock()
	return member.busy.Unlock
}

// Each calls f with every member, once each. If wait is set it waits for one
// that is in use. A single error is returned as it is, and several are joined.
func (p *Pool[T]) Each(wait bool, f func(T) error) error {
	var errs []error
	for i := range p.members {
		member, repeated := &p.members[i], false
		for j := range i {
			repeated = repeated || calls.Same(p.members[j].Value, member.Value)
		}
		if repeated {
			continue
		}
		if err := p.call(member, wait, f); err != nil {
			errs = append(errs, err)
		}
	}
	if len(errs) == 1 {
		return errs[0]
	}
	return errors.Join(errs...)
}

func (p *Pool[T]) call(member *Member[T], wait bool, f func(T) error) error {
	if wait {
		defer p.hold(member)()
	}
	return f(member.Value)
}
