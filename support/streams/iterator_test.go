package streams

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/decogen/decogen/support/calls"
)

func TestAbandonIsCalledForAnIteratorThatIsNotRun(t *testing.T) {
	for name, c := range map[string]struct {
		use  func(run, cancel func())
		want int32
	}{
		"its context ends": {func(_, cancel func()) { cancel() }, 1},
		"a minute passes":  {func(_, _ func()) { time.Sleep(patience) }, 1},
		"it may yet run":   {func(_, _ func()) { time.Sleep(patience - time.Second) }, 0},
		"it has run":       {func(run, cancel func()) { run(); cancel(); time.Sleep(patience) }, 0},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				var abandoned atomic.Int32
				seq := WatchSeq(slices.Values([]int{1}), calls.Watch{
					Start:   func() func(calls.Ending) { return func(calls.Ending) {} },
					Abandon: func() { abandoned.Add(1) },
					Context: ctx,
				}, nil)
				c.use(func() { _ = slices.Collect(seq) }, cancel)
				synctest.Wait()
				if got := abandoned.Load(); got != c.want {
					t.Errorf("Abandon was called %d times, want %d", got, c.want)
				}
			})
		})
	}
}
