package guards

import (
	"context"

	"github.com/decogen/decogen/support/reports"
)

// This file holds what serves only a breaker that was generated before layers had links.

// listenWithoutLink gives b a Link of its own, if it needs one for the kinds below. Being unexported,
// it also brings this file into each copy that has Breaker.
func (b *Breaker) listenWithoutLink(below []string) {
	b.ownLink = reports.UnlinkedListener("breaker", below)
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
