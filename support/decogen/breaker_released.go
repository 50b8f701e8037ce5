package decogen

import (
	"context"

	"github.com/decogen/decogen/support/guards"
)

// NewBreaker returns the Breaker for circuit. below names the kinds of the layers below.
//
// Deprecated: Use OpenBreaker.
func NewBreaker(circuit Circuit, below ...string) *Breaker {
	return guards.NewBreaker(circuit, below...)
}

// Refused tells a breaker above that a limiter has refused its call, and returns err.
//
// Deprecated: Use WaitFor.
func Refused(ctx context.Context, err error) error { return guards.Refused(ctx, err) }
