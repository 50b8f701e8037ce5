package guards

import (
	"context"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/reports"
)

// NewBreaker returns the Breaker for circuit. Code that was generated before layers had links
// passes below, the kinds of the layers below, and gets a Link of its own if it needs one.
//
// Deprecated: Use OpenBreaker.
func NewBreaker(circuit Circuit, below ...string) *Breaker {
	return &Breaker{gate: newGate(circuit), ownLink: reports.UnlinkedListener("breaker", below)}
}

// Start is Admit, without the name of the method.
//
// Deprecated: Use Admit.
func (c *BreakerCall) Start(ctx context.Context, b *Breaker) error { return c.Admit(ctx, b, "") }

// Limited reports whether the call needs a Context.
//
// Deprecated: Use Link.Active.
func (c *BreakerCall) Limited() bool { return c.done != nil && c.breaker.ownLink != nil }

// Context returns ctx with a way for a limiter below to say that it refused.
//
// Deprecated: Use Open.
func (c *BreakerCall) Context(ctx context.Context) context.Context {
	return c.Open(ctx, c.breaker.ownLink, "")
}

// Refused tells a breaker above that a limiter has refused its call, if either was generated
// before layers had links. It returns err.
//
// Deprecated: Use WaitFor.
func Refused(ctx context.Context, err error) error {
	reports.RefusedUnlinked(calls.Context(ctx))
	return err
}
