package decogen

import (
	"context"

	"github.com/decogen/decogen/support/guards"
)

// Refused tells a breaker above that a limiter has refused its call, and returns err.
//
// Deprecated: Use WaitFor.
func Refused(ctx context.Context, err error) error { return guards.Refused(ctx, err) }
