package decogen

import (
	"context"

	"github.com/decogen/decogen/support/guards"
)

// WaitFor calls the Wait method of limiter and returns its error. It notes in report, for
// the layers above, how long that took and whether the limiter refused the call.
func WaitFor(ctx context.Context, limiter guards.Limiter, report *Report) error {
	return guards.WaitFor(ctx, limiter, report)
}
