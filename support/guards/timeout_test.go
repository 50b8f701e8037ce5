package guards

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/reports"
)

var get = &calls.Method{Label: "Store.Get"}

func TestWhenADeadlineCancelsItsContext(t *testing.T) {
	for name, c := range map[string]struct {
		afterCall func(*Deadline)
		cancelled bool
	}{
		"a plain call":              {func(*Deadline) {}, true},
		"a result that lives on":    {func(d *Deadline) { d.Keep(nil) }, false},
		"a failure in its place":    {func(d *Deadline) { d.Keep(errDown) }, true},
		"a stream":                  {func(d *Deadline) { d.Stream() }, false},
		"a stream that is released": {func(d *Deadline) { d.Stream().Release() }, true},
	} {
		timeout := OpenTimeout(Limits{get: time.Hour})
		ctx, deadline := timeout.Begin(t.Context(), get)
		c.afterCall(&deadline)
		if deadline.End(nil); (ctx.Err() != nil) != c.cancelled {
			t.Errorf("%s: the context's error is %v", name, ctx.Err())
		}
	}
}

func TestNoLimitLeavesTheContextAlone(t *testing.T) {
	for _, limit := range []time.Duration{0, -1} {
		timeout := OpenTimeout(Limits{get: limit})
		if ctx, deadline := timeout.Begin(t.Context(), get); ctx != t.Context() || deadline.IsSet() || len(timeout.ByLabel()) > 0 {
			t.Errorf("the limit %v gave %v", limit, ctx)
		}
	}
}

type timeoutLayer struct{ *Timeout }

func (l timeoutLayer) DecogenLink() any { return l.Timeout }

func TestDetailsHaveTheLimitOnlyIfItEndedTheCall(t *testing.T) {
	hang := func(ctx context.Context) error {
		<-ctx.Done()
		return ctx.Err()
	}
	for name, c := range map[string]struct {
		callers, cancelAfter time.Duration
		call                 func(context.Context) error
		want                 time.Duration
	}{
		"it ran out":                      {time.Hour, time.Hour, hang, time.Second},
		"the caller's deadline was first": {time.Millisecond, time.Hour, hang, 0},
		"or as soon":                      {time.Second, time.Hour, hang, 0},
		"the caller cancelled":            {time.Hour, time.Millisecond, hang, 0},
		"another failure":                 {time.Hour, time.Hour, func(context.Context) error { return errDown }, 0},
		"a late success":                  {time.Hour, time.Hour, func(context.Context) error { time.Sleep(time.Minute); return nil }, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			timeout := OpenTimeout(Limits{get: time.Second})
			link := reports.DetailsLink("log", true, func() []any { return []any{timeoutLayer{&timeout}} })
			ctx, cancel := context.WithTimeout(t.Context(), c.callers)
			defer cancel()
			time.AfterFunc(c.cancelAfter, cancel)

			var report reports.Report
			ctx, deadline := timeout.Begin(report.Open(ctx, link, get.Label), get)
			err := c.call(ctx)
			deadline.End(&err)
			if got := report.Below().Timeout; got != c.want {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		})
	}
}
