package guards

import (
	"context"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// A Limit is the deadline of a call and of what it hands back.
//
// Deprecated: Use Deadline.
type Limit struct{ cancel context.CancelFunc }

// Start returns ctx with a deadline.
func (l *Limit) Start(ctx context.Context, timeout time.Duration) context.Context {
	ctx, l.cancel = context.WithTimeout(ctx, timeout)
	return ctx
}

// End, when deferred, cancels the context unless a stream has taken it over.
func (l *Limit) End() {
	if l.cancel != nil {
		l.cancel()
	}
}

// Keep leaves the context to its deadline, if the call has not failed with err: what it
// has handed back may still need it.
func (l *Limit) Keep(err error) {
	if err == nil {
		l.cancel = nil
	}
}

// Stream returns the Watch that cancels the context once the stream is done with.
func (l *Limit) Stream() calls.Watch {
	watch := calls.Watch{Release: l.cancel}
	l.cancel = nil
	return watch
}
