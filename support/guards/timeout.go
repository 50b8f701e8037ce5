package guards

import (
	"context"
	"errors"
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
	link   *reports.Link
}

// OpenTimeout returns the Timeout of a decorator, which takes limits over.
func OpenTimeout(limits Limits) Timeout {
	maps.DeleteFunc(limits, func(_ *calls.Method, limit time.Duration) bool { return limit <= 0 })
	return Timeout{limits: limits, link: reports.NewLink("timeout")}
}

// Link returns the Link by which t tells the option Details that a limit has run out.
func (t *Timeout) Link() *reports.Link { return t.link }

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

	// These are set only if a layer above listens, and the caller has no deadline that comes first.
	ctx    context.Context
	limit  time.Duration
	report reports.Report
}

// Begin returns ctx with the deadline of method, if that has a limit. End must be deferred.
func (t *Timeout) Begin(ctx context.Context, method *calls.Method) (_ context.Context, d Deadline) {
	limit := t.limits[method]
	if limit == 0 || ctx == nil {
		return ctx, d
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	if d.cancel = cancel; t.link.Active() && endsSooner(limited, ctx) {
		d.ctx, d.limit = limited, limit
		d.report.Open(ctx, t.link, method.Label)
	}
	return limited, d
}

// endsSooner reports whether the deadline of limited is before any of its parent.
func endsSooner(limited, parent context.Context) bool {
	own, _ := limited.Deadline()
	callers, ok := parent.Deadline()
	return !ok || own.Before(callers)
}

// IsSet reports whether Begin has returned another context than it was given.
func (d *Deadline) IsSet() bool { return d.cancel != nil }

// End, when deferred, cancels the context, unless it has been kept or a stream has taken it over.
// err points to the call's error, or is nil if it has none of type error.
func (d *Deadline) End(err *error) {
	if d.ctx != nil {
		d.closeReport(err == nil || *err != nil)
	}
	if d.cancel != nil {
		d.cancel()
	}
}

func (d *Deadline) closeReport(mayHaveFailed bool) {
	// A connection with the same deadline may give up a moment before the context's timer fires.
	deadline, _ := d.ctx.Deadline()
	ranOut := !time.Now().Before(deadline) && !errors.Is(d.ctx.Err(), context.Canceled)
	if ranOut && mayHaveFailed {
		d.report.Timeout = d.limit
	}
	d.report.Close()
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
