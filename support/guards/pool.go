package guards

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/reports"
)

// A Pool hands out its members in turn.
type Pool[T any] struct {
	members   []Member[T]
	distinct  int // how many different values they have
	turn      atomic.Uint64
	exclusive bool // each takes one call at a time

	mu      sync.Mutex
	waiting []*waiter[T] // in the order of coming
}

// A Member is one of the implementations in a Pool.
type Member[T any] struct {
	Value T
	first *Member[T] // the first member with the same value, since one may be listed twice
	busy  bool
	// callsBack is set while the call that holds it may be running its caller's code.
	callsBack bool
}

// A choice says which members can take a call. The zero choice accepts any.
type choice[T any] struct {
	only  *Member[T]
	avoid []*Member[T] // each is the first with its value
}

func (c choice[T]) accepts(member *Member[T]) bool {
	return (c.only == nil || c.only == member) && !slices.Contains(c.avoid, member.first)
}

type waiter[T any] struct {
	choice[T]
	got chan *Member[T]
}

// Fill gives an empty pool its members.
func (p *Pool[T]) Fill(first T, others []T, exclusive bool) {
	p.exclusive, p.members = exclusive, make([]Member[T], 1+len(others))
	for i, value := range append([]T{first}, others...) {
		member := &p.members[i]
		member.Value, member.first = value, member
		if j := slices.IndexFunc(p.members[:i], func(m Member[T]) bool { return calls.Same(m.Value, value) }); j >= 0 {
			member.first = &p.members[j]
		} else {
			p.distinct++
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
	if p.exclusive {
		return p.takeFree(calls.Context(ctx), choice[T]{})
	}
	return &p.members[p.nextTurn()], nil
}

// WaitFor is TakeFor, but waits however long that takes.
func (p *Pool[T]) WaitFor(report *reports.Report, onlyFirst bool) *Member[T] {
	member, _ := p.TakeFor(context.Background(), report, onlyFirst) // which never ends
	return member
}

// TakeFor is Take for a call that a retry above may have made before. It returns a member
// that the earlier attempts did not go to, or else the one that they went to longest ago.
// onlyFirst is set for a call that no member but the first can take.
func (p *Pool[T]) TakeFor(ctx context.Context, report *reports.Report, onlyFirst bool) (member *Member[T], err error) {
	switch {
	case onlyFirst:
		return &p.members[0], p.TakeFirst(ctx)
	case report.Heard():
		return p.takeAnother(ctx, report)
	case p.exclusive:
		return p.Take(ctx)
	}
	return &p.members[p.nextTurn()], nil // spelled out, since a further call would show in the time
}

func (p *Pool[T]) takeAnother(ctx context.Context, report *reports.Report) (member *Member[T], err error) {
	wanted := choice[T]{avoid: p.lastTried(reports.Tried(report))}
	if !p.exclusive {
		member = p.nextThat(wanted.accepts)
	} else if member, err = p.takeFree(calls.Context(ctx), wanted); err != nil {
		return nil, err
	}
	reports.Try(report, member.first)
	report.HasAlternative = p.distinct > 1
	return member, nil
}

// lastTried returns the members of p that are last in tried, but never all of p's.
func (p *Pool[T]) lastTried(tried []any) (members []*Member[T]) {
	for i := len(tried) - 1; i >= 0 && len(members) < p.distinct-1; i-- {
		if member, ok := tried[i].(*Member[T]); ok && p.has(member) && !slices.Contains(members, member) {
			members = append(members, member)
		}
	}
	return members
}

// has tells p's members from those of another pool in the same stack.
func (p *Pool[T]) has(member *Member[T]) bool {
	for i := range p.members {
		if member == &p.members[i] {
			return true
		}
	}
	return false
}

func (p *Pool[T]) nextTurn() int { return int((p.turn.Add(1) - 1) % uint64(len(p.members))) }

// nextThat returns the member whose turn it is if that suits, and else the next that does, or nil.
func (p *Pool[T]) nextThat(suits func(*Member[T]) bool) *Member[T] {
	turn := p.nextTurn()
	for i := range p.members {
		if member := &p.members[(turn+i)%len(p.members)]; suits(member) {
			p.turn.Add(uint64(i)) // those passed over have had their turn
			return member
		}
	}
	return nil
}

// takeFree waits until a member that wanted accepts is free.
func (p *Pool[T]) takeFree(ctx context.Context, wanted choice[T]) (*Member[T], error) {
	p.mu.Lock()
	if len(wanted.avoid) > 0 && p.allCallBack(wanted) {
		wanted.avoid = nil // this call may come from such a callback, and would wait for itself
	}
	member := wanted.only
	if member == nil {
		member = p.nextThat(func(m *Member[T]) bool { return !m.busy && wanted.accepts(m) })
	}
	if member != nil && !member.busy {
		member.busy = true
		p.mu.Unlock()
		return member, nil
	}
	w := &waiter[T]{wanted, make(chan *Member[T], 1)}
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

// allCallBack reports whether each member that wanted accepts is held by a call with a
// callback. p.mu is held.
func (p *Pool[T]) allCallBack(wanted choice[T]) bool {
	for i := range p.members {
		if member := &p.members[i]; wanted.accepts(member) && !member.callsBack {
			return false
		}
	}
	return true
}

// CallsBack says that the call which holds member takes a callback, so that a repeated call
// must not count on that member to come free. A nil member stands for the first.
func (p *Pool[T]) CallsBack(member *Member[T]) {
	if !p.exclusive {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	cmp.Or(member, &p.members[0]).callsBack = true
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
	member.callsBack = false
	i := slices.IndexFunc(p.waiting, func(w *waiter[T]) bool { return w.accepts(member) })
	if member.busy = i >= 0; member.busy {
		p.waiting[i].got <- member
		p.waiting = slices.Delete(p.waiting, i, i+1)
	}
}

// HoldFirst waits until the first member is free, for a call that no other can
// take. Call what it returns when the call ends.
func (p *Pool[T]) HoldFirst() (release func()) { return p.hold(&p.members[0]) }

// TakeFirst is HoldFirst, but gives up when ctx ends. If it succeeds, call GiveFirst.
func (p *Pool[T]) TakeFirst(ctx context.Context) (err error) {
	if p.exclusive {
		_, err = p.takeFree(calls.Context(ctx), choice[T]{only: &p.members[0]})
	}
	return err
}

// GiveFirst undoes TakeFirst.
func (p *Pool[T]) GiveFirst() { p.Give(&p.members[0]) }

// Exclusive returns what stands for the first member while a transaction holds it. That is nil
// if members take several calls at once, so that the calls inside need not take turns.
func (p *Pool[T]) Exclusive() any {
	if !p.exclusive {
		return nil
	}
	return p
}

func (p *Pool[T]) hold(member *Member[T]) (release func()) {
	if !p.exclusive {
		return func() {}
	}
	_, _ = p.takeFree(context.Background(), choice[T]{only: member}) // which never ends
	return func() { p.pass(member) }
}

// Each calls f with every member, once each. If wait is set it waits for one
// that is in use. A single error is returned as it is, and several are joined.
func (p *Pool[T]) Each(wait bool, f func(T) error) error {
	var errs []error
	for i := range p.members {
		member := &p.members[i]
		if member != member.first {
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
