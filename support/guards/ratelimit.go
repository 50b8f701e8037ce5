package guards

import (
	"context"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/reports"
)

// A Limiter makes a call wait for its turn, or refuses it.
type Limiter interface {
	Wait(ctx context.Context) error
}

// WaitFor waits for limiter, and notes in report how long that took and whether it refused.
func WaitFor(ctx context.Context, limiter Limiter, report *reports.Report) error {
	if !report.Heard() {
		err := limiter.Wait(ctx)
		if err != nil { // a breaker that was generated before layers had links can only hear in this way
			reports.RefusedUnlinked(calls.Context(ctx))
		}
		return err
	}
	start := calls.Now()
	err := limiter.Wait(ctx)
	report.Waited = calls.Now() - start
	report.Note(reports.Limited)
	if err != nil {
		report.Note(reports.Refused)
	}
	return err
}
