package guards

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// A Pool hands out its members in turn.
type Pool[T any] struct {
	members   []Member[T]
	turn      atomic.Uint64
	exclusive bool // each takes one call at a time

	mu      sync.Mutex
	waiting []*waiter[T] // in the order of coming
}

// A Member is one of the implementations in a Pool.
type Member[T any] struct {
	Value T
	busy  bool
}

type waiter[T any] struct {
	only *Member[T] // nil if any will do
	got  chan *Member[T]
}

// Fill gives an empty pool its members.
func (p *Pool[T]) Fill(first T, others []T, exclusive bool) {
	p.exclusive = exclusive
	for _, value := range append([]T{first}, others...) {
		p.members = append(p.members, Member[T]{Value: value})
	}
}

// Wait returns a member, however long that takes.
func (p *Pool[T]) Wait() *Member[T] {
	member, _ := p.Take(context.Background()) // which never ends
	return member
}

// Take is Wait, but gives up when ctx ends.
func (p *Pool[T]) Take(ctx context.Context) (*Member[T], error) {
	if p.exclusive {
		return p.takeFree(calls.Context(ctx), nil)
	}
	return p.next(), nil
}

func (p *Pool[T]) next() *Member[T] { return &p.members[(p.turn.Add(1)-1)%uint64(len(p.members))] }

// takeFree waits for only, or for any member if that is nil.
func (p *Pool[T]) takeFree(ctx context.Context, only *Member[T]) (*Member[T], error) {
	p.mu.Lock()
	for range p.members {
		member := only
		if only == nil {
			member = p.next()
		}
		if !member.busy {
			member.busy = true
			p.mu.Unlock()
			return member, nil
		}
	}
	w := &waiter[T]{only, make(chan *Member[T], 1)}
	p.waiting = append(p.waiting, w)
	p.mu.Unlock()
	select {
	case member := <-w.got:
		return member, nil
	case <-ctx.Done():
	}
	p.mu.Lock()
	p.waiting = slices.DeleteFunc(p.waiting, func(other *waiter[T]) bool { return other == w })
	p.mu.Unlock()
	if len(w.got) > 0 { // its turn came meanwhile
		p.Give(<-w.got)
	}
	return nil, ctx.Err()
}

// Give returns a member that Wait or Take handed out.
func (p *Pool[T]) Give(member *Member[T]) {
	if p.exclusive {
		p.pass(member)
	}
}

func (p *Pool[T]) pass(member *Member[T]) {
	p.mu.Lock()
	defer p.mu.Unlock()
	i := slices.IndexFunc(p.waiting, func(w *waiter[T]) bool { return w.only == nil || w.only == member })
	if member.busy = i >= 0; member.busy {
		p.waiting[i].got <- member
		p.waiting = slices.Delete(p.waiting, i, i+1)
	}
}

// HoldFirst waits until the first member is free, for a call that no other can
// take. Call what it returns when the call ends.
func (p *Pool[T]) HoldFirst() (release func()) { return p.hold(&p.members[0]) }

func (p *Pool[T]) hold(member *Member[T]) (release func()) {
	if !p.exclusive {
		return func() {}
	}
	_, _ = p.takeFree(context.Background(), member) // which never ends
	return func() { p.pass(member) }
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
