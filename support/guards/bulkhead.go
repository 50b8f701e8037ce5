package guards

import (
	"context"
	"sync"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/support/txs"
)

// Slots is a semaphore, as a *semaphore.Weighted of golang.org/x/sync is.
type Slots interface {
	Acquire(ctx context.Context, n int64) error
	TryAcquire(n int64) bool
	Release(n int64)
}

// A Bulkhead holds the options of a bulkhead decorator.
type Bulkhead struct {
	Slots   Slots
	MaxWait time.Duration
}

// A BulkheadSetup is what generated code knows of a bulkhead decorator, beside its options. It may gain fields.
type BulkheadSetup struct {
	// Type is the name of the options type, for a panic about an option.
	Type string
}

// OpenBulkhead returns the Bulkhead of a decorator. It panics without slots.
func OpenBulkhead(o deco.Bulkhead, setup BulkheadSetup) Bulkhead {
	calls.Required(setup.Type, "Slots", o.Slots != nil)
	return Bulkhead{Slots: o.Slots, MaxWait: o.MaxWait}
}

// A Slot is one call's place in a Bulkhead.
type Slot struct {
	reports.Report
	held   Slots  // nil if the call holds no slot, or shared has taken it over
	shared func() // releases the slot, at most once
}

// Take waits for a slot for a call of method, or returns the refusal. A call within a begin
// that holds one of the same slots needs none, be that a begin of another decorator.
func (s *Slot) Take(ctx context.Context, b *Bulkhead, method string) error {
	if txs.Covered(ctx, b.Slots) {
		return nil
	}
	s.Note(reports.Limited)
	if !b.Slots.TryAcquire(1) { // a free slot needs no timer and no clock
		if err := s.wait(calls.Context(ctx), b); err != nil {
			s.Note(reports.Refused)
			return &fullError{method, err}
		}
	}
	s.held = b.Slots
	return nil
}

// TakeHoweverLong is Take for a method that cannot return a refusal. It waits beyond MaxWait
// and the end of ctx, and so fails only if Slots has a reason of its own.
func (s *Slot) TakeHoweverLong(ctx context.Context, b *Bulkhead, method string) error {
	if ctx != nil && ctx.Done() != nil {
		ctx = context.WithoutCancel(ctx)
	}
	return s.Take(ctx, &Bulkhead{Slots: b.Slots}, method)
}

func (s *Slot) wait(ctx context.Context, b *Bulkhead) error {
	switch {
	case b.MaxWait < 0:
		return context.DeadlineExceeded
	case b.MaxWait > 0:
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.MaxWait)
		defer cancel()
	}
	start := calls.Now()
	err := b.Slots.Acquire(ctx, 1)
	s.Waited = calls.Now() - start
	return err
}

// Release, when deferred, gives the slot back, unless that has been done or a stream has it.
func (s *Slot) Release() {
	if s.held != nil {
		s.held.Release(1)
	} else if s.shared != nil {
		s.shared()
	}
}

// EarlyRelease returns a function that gives the slot back before the call returns. It may
// be called from any goroutine, any number of times, even after Release.
func (s *Slot) EarlyRelease() func() {
	if s.shared == nil {
		held := s.held
		s.held, s.shared = nil, sync.OnceFunc(func() {
			if held != nil {
				held.Release(1)
			}
		})
	}
	return s.shared
}

// Stream returns the Watch that gives the slot back when the call's stream ends, in place
// of Release. An iterator that nobody runs gives it back when ctx ends, or after a minute.
func (s *Slot) Stream(ctx context.Context) calls.Watch {
	release := s.EarlyRelease()
	s.shared = nil
	end := func(calls.Ending) { release() }
	return calls.Watch{Start: func() func(calls.Ending) { return end }, Release: release, Abandon: release, Context: ctx}
}
