package decogen

import (
	"context"

	"github.com/decogen/decogen/support/reports"
)

// What a retry notes in its [Report], and looks for in those of the layers below.
const (
	Retried    = reports.Retried // a retry had the call
	WasRefused = reports.Refused // a layer below refused the last attempt
)

// ListenToRetries makes the retry that has link hear of each failure that a retry further
// down, on any interface, gives up on. That is what the option SkipRetried needs.
func ListenToRetries(link *Link) { reports.ListenToRetries(link) }

// GiveUp tells the nearest retry above that listens that the retry of report has given up on err.
func GiveUp(ctx context.Context, report *Report, err error, fromResult, declined bool) {
	reports.GiveUp(ctx, report, err, fromResult, declined)
}

// WasGivenUp reports whether a retry further down has given up on err, or on an error that it wraps.
func WasGivenUp(report *Report, err error, declinedToo bool) bool {
	return reports.WasGivenUp(report, err, declinedToo)
}
