// Package guards serves the kinds that admit, limit, repeat or route a call.
package guards

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/reports"
	"github.com/decogen/decogen/support/txs"
)

// A Circuit is a circuit breaker that is asked before a call, and told after it.
type Circuit interface {
	Allow() (done func(error), err error)
}

// A Breaker keeps from a Circuit what says nothing of the backend's health.
type Breaker struct {
	gate    *gate
	failing atomic.Bool // the last call failed, or was refused

	ignoresCallers bool              // see IgnoreCallersWhoGiveUp
	timeouts       *reports.Timeouts // of the layers below, or nil; a pointer keeps Breaker comparable

	ownLink *reports.Link // for code that is too old to have one, if a limiter is below
}

// A BreakerSetup is what generated code knows of a breaker decorator, beside its options. It may gain fields.
type BreakerSetup struct {
	// Type is the name of the options type, for a panic about an option.
	Type string
	// Link is the decorator's, or nil if no method has a context. Below lists the layers below it.
	Link  *reports.Link
	Below reports.Stack
	// IgnoresCallersWhoGiveUp is as [Breaker.IgnoreCallersWhoGiveUp] describes.
	IgnoresCallersWhoGiveUp bool
}

// OpenBreaker returns the Breaker of a decorator. It panics without a circuit.
func OpenBreaker(o deco.Breaker, setup BreakerSetup) *Breaker {
	calls.Required(setup.Type, "Breaker", o.Breaker != nil)
	b := &Breaker{gate: newGate(o.Breaker)}
	if setup.Link != nil {
		b.Listen(setup.Link, setup.Below)
	}
	if setup.IgnoresCallersWhoGiveUp {
		b.IgnoreCallersWhoGiveUp(setup.Below)
	}
	return b
}

// Listen makes link, that of b's layer, listen for the refusals of the limiters below.
func (b *Breaker) Listen(link *reports.Link, below reports.Stack) {
	link.ListenFor(below, reports.LimitsLoad)
	reports.ListenToUnlinked(link, below)
}

// IgnoreCallersWhoGiveUp makes b leave out a call that fails once its caller has cancelled
// it. So it does for the caller's deadline, if a timeout below would have given the backend
// longer. Without such a timeout, deadlines are the only sign of a backend that hangs.
func (b *Breaker) IgnoreCallersWhoGiveUp(below reports.Stack) {
	b.ignoresCallers = true
	if timeouts := reports.TimeoutsOf(below); len(timeouts) > 0 {
		b.timeouts = &timeouts
	}
}

// Circuit returns what b asks.
func (b *Breaker) Circuit() Circuit { return b.gate.circuit }

func (b *Breaker) note(err error) {
	if b.failing.Load() != (err != nil) {
		b.failing.Store(err != nil)
	}
}

// A BreakerCall is one call through a Breaker.
type BreakerCall struct {
	reports.Report
	breaker  *Breaker
	ctx      context.Context
	method   string
	patience time.Duration // until the caller's deadline, if it has one and a timeout is below
	done     ticket        // nil if the call is not counted
	outcome  error
}

// Admit asks the circuit about a call of method, unless ctx has ended. Such a call is not
// counted: it goes through if the backend is well, and is refused with ctx's error if not.
// Nor is one within a begin that the circuit has admitted, be that of another decorator.
func (c *BreakerCall) Admit(ctx context.Context, b *Breaker, method string) (err error) {
	if txs.Covered(ctx, b.gate.circuit) {
		return nil
	}
	ctx = calls.Context(ctx)
	if ctx.Err() != nil {
		if b.failing.Load() {
			c.Note(reports.Refused)
			return ctx.Err()
		}
		return nil
	}
	c.breaker, c.ctx, c.method, c.outcome = b, ctx, method, calls.PanicError{}
	if c.done, err = b.gate.allow(); err != nil {
		c.Note(reports.Refused)
		b.note(err)
		return err
	}
	if b.timeouts != nil {
		if deadline, ok := ctx.Deadline(); ok {
			c.patience = time.Until(deadline)
		}
	}
	return nil
}

// Observe is Admit for a method that cannot return a refusal. The call is made in any case,
// and is counted if the circuit allows it.
func (c *BreakerCall) Observe(ctx context.Context, b *Breaker, method string) {
	if c.Admit(ctx, b, method) != nil {
		c.Facts, c.done = reports.Facts{}, nil // nothing is refused after all
	}
}

// Returned notes the call's outcome.
func (c *BreakerCall) Returned(err error) { c.outcome = calls.Fault(err) }

// Answered is Returned for a method of a file system, a file or a connection.
func (c *BreakerCall) Answered(err error) {
	if c.Returned(err); err != nil && calls.IsAnswer(err) {
		c.outcome = nil
	}
}

// End, when deferred, tells the circuit how the call ended.
func (c *BreakerCall) End() {
	if c.done == nil {
		return
	}
	if c.panicked() {
		if value := recover(); value != nil {
			if calls.IsAbort(value) {
				c.outcome = nil
			}
			c.tell()
			panic(value)
		}
	}
	c.tell()
}

// panicked reports whether the call has ended without returning.
func (c *BreakerCall) panicked() bool {
	_, unreturned := c.outcome.(calls.PanicError) //nolint:errorlint // Admit put it there
	return unreturned
}

// Stream returns the Watch that tells the circuit how the call's stream ends, in place
// of how the call did. Of an iterator, the first run counts. A call that has failed by its
// result, as one does that returns a 503 with a body, is counted at once.
func (c *BreakerCall) Stream() calls.Watch {
	if c.done == nil || c.outcome != nil {
		return calls.Watch{}
	}
	stream := &breakerStream{call: *c}
	c.done = nil
	return calls.Watch{Start: func() func(calls.Ending) { return stream.end }, Abandon: stream.abandon, Context: c.ctx}
}

// A breakerStream is a call whose outcome is that of its stream.
type breakerStream struct {
	mu       sync.Mutex
	call     BreakerCall // without a ticket once that is used or given back
	hasEnded bool
}

// end counts the first run of the stream. One that comes after abandon needs a new ticket.
func (s *breakerStream) end(e calls.Ending) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.hasEnded {
		return
	}
	s.hasEnded = true
	c, gate := &s.call, s.call.breaker.gate
	if c.done == nil && gate.state() == "closed" {
		c.done, _ = gate.allow() // if the circuit has just opened, there is none
	}
	if c.outcome = e.Failure(); c.done != nil {
		c.tell()
	}
}

// abandon gives back the ticket of an iterator that nobody has run, which says nothing of the backend.
func (s *breakerStream) abandon() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if c := &s.call; !s.hasEnded && c.done != nil {
		c.outcome = context.Canceled
		c.leaveOut()
		c.done = nil
	}
}

// tell reports the call's outcome to the circuit, if that says anything of the backend's health.
func (c *BreakerCall) tell() {
	switch {
	case c.outcome == nil:
		c.count(nil)
	case c.refusedByLimiter(), c.callerGaveUp():
		c.leaveOut()
	case calls.IsConflict(c.outcome): // it takes a healthy backend to find one
		c.count(nil)
	default:
		c.count(c.outcome)
	}
}

// leaveOut keeps the call from being counted, as far as the circuit lets it.
func (c *BreakerCall) leaveOut() {
	switch gate := c.breaker.gate; {
	case gate.takeBack(c.done, c.outcome):
	case gate.state() == "": // it must hear something, and a false failure would do more harm
		c.count(nil)
	default: // a trial has not shown that the backend is well
		c.count(c.outcome)
	}
}

func (c *BreakerCall) count(failure error) {
	c.breaker.note(failure)
	if failure == nil {
		c.done(nil)
		return
	}
	// The circuit shows the error to functions of the user's, such as IsExcluded, before it counts it.
	if told := calls.Accepts(func(err error) bool { c.done(err); return true }, failure); !told {
		c.done(errNilPointer)
	}
}

var errNilPointer = errors.New("the call has failed with a nil pointer in its error")

// refusedByLimiter reports whether a layer below that limits load kept the call from the backend.
func (c *BreakerCall) refusedByLimiter() bool {
	if c.Listening() {
		return c.Below().RefusedBy(reports.LimitsLoad)
	}
	// No layer can report on this call, but a bulkhead's error speaks for itself.
	full, ok := calls.As[*fullError](c.outcome)
	return ok && full.method == c.method
}

// callerGaveUp reports whether the caller, and not the backend, has ended the call. It asks
// the context, since a library may put an error of its own in place of the context's.
func (c *BreakerCall) callerGaveUp() bool {
	if !c.breaker.ignoresCallers || c.panicked() {
		return false
	}
	if errors.Is(c.ctx.Err(), context.Canceled) {
		return true
	}
	// A server that was sent the deadline may notice it before the context's timer fires.
	deadline, ok := c.ctx.Deadline()
	if !ok || time.Now().Before(deadline) || c.breaker.timeouts == nil {
		return false
	}
	limit := (*c.breaker.timeouts)[c.method]
	return limit > 0 && c.patience-c.Below().Waited < limit
}
