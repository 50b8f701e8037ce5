package decogen

import (
	"context"

	"github.com/decogen/decogen/support/guards"
)

// The breaker kind.
type (
	Circuit     = guards.Circuit
	Breaker     = guards.Breaker
	BreakerCall = guards.BreakerCall
)

func NewBreaker(circuit Circuit, below ...string) *Breaker {
	return guards.NewBreaker(circuit, below...)
}
func Refused(ctx context.Context, err error) error { return guards.Refused(ctx, err) }

func inlineBreaker(c *BreakerCall, err error) { //nolint:unused // see the package's comment
	c.Returned(err)
	_ = c.Limited()
}
