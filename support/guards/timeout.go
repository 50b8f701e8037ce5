package guards

import (
	"context"
	"maps"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/reports"
)

// Limits holds how long a call of each method may take. One that is not positive is no limit.
type Limits map[*calls.Method]time.Duration

// A Timeout gives the calls of one decorator their deadlines.
type Timeout struct {
	limits Limits
}

// OpenTimeout returns the Timeout of a decorator, which takes limits over.
func OpenTimeout(limits Limits) Timeout {
	maps.DeleteFunc(limits, func(_ *calls.Method, limit time.Duration) bool { return limit <= 0 })
	return Timeout{limits: limits}
}

// ByLabel returns the limits, for a breaker above, which tells the caller's deadline from ours by them.
func (t *Timeout) ByLabel() reports.Timeouts {
	byLabel := reports.Timeouts{}
	for method, limit := range t.limits {
		if known, ok := byLabel[method.Label]; !ok || limit < known { // two followed interfaces may have one name
			byLabel[method.Label] = limit
		}
	}
	return byLabel
}

// A Deadline is that of one call, and of what the call hands back.
type Deadline struct {
	cancel context.CancelFunc // nil if there is no limit, or the context is to outlive the call
}

// Begin returns ctx with the deadline of method, if that has a limit. End must be deferred.
func (t *Timeout) Begin(ctx context.Context, method *calls.Method) (_ context.Context, d Deadline) {
	if limit := t.limits[method]; limit > 0 && ctx != nil {
		ctx, d.cancel = context.WithTimeout(ctx, limit)
	}
	return ctx, d
}

// IsSet reports whether Begin has returned another context than it was given.
func (d *Deadline) IsSet() bool { return d.cancel != nil }

// End, when deferred, cancels the context, unless it has been kept or a stream has taken it over.
func (d *Deadline) End() {
	if d.cancel != nil {
		d.cancel()
	}
}

// Keep leaves the context to its deadline, if the call has not failed with err: what it
// has handed back may still need it.
func (d *Deadline) Keep(err error) {
	if err == nil {
		d.cancel = nil
	}
}

// Stream returns the Watch that cancels the context once the stream is done with.
func (d *Deadline) Stream() calls.Watch {
	watch := calls.Watch{Release: d.cancel}
	d.cancel = nil
	return watch
}
