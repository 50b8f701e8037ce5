// Package guards serves the kinds that admit, limit, repeat or route a call.
package guards

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/txs"
)

// A Circuit is a circuit breaker that is asked before a call, and told after it.
type Circuit interface {
	Allow() (done func(error), err error)
}

// A Breaker keeps from a Circuit what says nothing of the backend's health.
type Breaker struct {
	circuit Circuit
	limited bool        // a ratelimit decorator is below
	failing atomic.Bool // the last call failed, or was refused
}

// NewBreaker returns the Breaker for circuit, above the layers that are named.
func NewBreaker(circuit Circuit, below ...string) *Breaker {
	return &Breaker{circuit: circuit, limited: slices.Contains(below, "ratelimit")}
}

// Circuit returns what b asks.
func (b *Breaker) Circuit() Circuit { return b.circuit }

// A BreakerCall is one call through a Breaker.
type BreakerCall struct {
	breaker *Breaker
	done    func(error)
	outcome error
	refused *atomic.Bool // by a limiter below
}

// Start asks the circuit, unless ctx has ended. Such a call is not counted: it
// goes through if the backend is well, and is refused with ctx's error if not. Nor is
// one within a begin that the circuit has admitted, be that of another decorator.
func (c *BreakerCall) Start(ctx context.Context, b *Breaker) (err error) {
	if txs.Covered(ctx, b.circuit) {
		return nil
	}
	if ctx != nil && ctx.Err() != nil {
		if b.failing.Load() {
			return ctx.Err()
		}
		return nil
	}
	c.breaker, c.outcome = b, calls.PanicError{}
	if c.done, err = b.circuit.Allow(); err != nil {
		b.note(err)
	}
	return err
}

func (b *Breaker) note(err error) {
	if b.failing.Load() != (err != nil) {
		b.failing.Store(err != nil)
	}
}

type refusalKey struct{}

// Limited reports whether the call needs a Context.
func (c *BreakerCall) Limited() bool { return c.done != nil && c.breaker.limited }

// Context returns ctx with a way for a limiter below to say that it refused.
func (c *BreakerCall) Context(ctx context.Context) context.Context {
	if ctx == nil {
		return nil
	}
	c.refused = new(atomic.Bool)
	return context.WithValue(ctx, refusalKey{}, c.refused)
}

// Refused tells the breaker above, if there is one, that a limiter refused its
// call. It returns err.
func Refused(ctx context.Context, err error) error {
	if refused, ok := calls.Context(ctx).Value(refusalKey{}).(*atomic.Bool); ok {
		refused.Store(true)
	}
	return err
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
	if _, unreturned := c.outcome.(calls.PanicError); unreturned { //nolint:errorlint // Start put it there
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

// Stream returns the Watch that tells the circuit how the call's stream ends, in place
// of how the call did. Of an iterator, the first run counts.
func (c *BreakerCall) Stream() calls.Watch {
	if c.done == nil {
		return calls.Watch{}
	}
	kept, once := *c, new(sync.Once)
	c.done = nil
	end := func(e calls.Ending) {
		once.Do(func() {
			kept.outcome = e.Failure()
			kept.tell()
		})
	}
	return calls.Watch{Start: func() func(calls.Ending) { return end }}
}

func (c *BreakerCall) tell() {
	if c.outcome != nil && c.refused != nil && c.refused.Load() {
		// The backend was never called, and a Circuit has no word for that. A
		// closed one need not hear. A half-open one must get its trial back.
		switch state(c.breaker.circuit) {
		case "closed":
			return
		case "":
			c.outcome = nil
		}
	}
	c.breaker.note(c.outcome)
	c.done(c.outcome)
}

// state returns what circuit's State method says, or "" if it has none.
func state(circuit Circuit) string {
	if m := reflect.ValueOf(circuit).MethodByName("State"); m.IsValid() && m.Type().NumIn() == 0 && m.Type().NumOut() == 1 {
		return fmt.Sprint(m.Call(nil)[0])
	}
	return ""
}
