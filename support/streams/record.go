package streams

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// A record is the account of a stream that a layer gets when the stream ends. It must not
// refer to the stream: a context may hold the record long after the stream was dropped.
type record struct {
	unit  string
	count atomic.Int64
	ended atomic.Bool
	end   func(calls.Ending) // nil if no layer is to hear

	ctx  context.Context // set if the stream ends with that
	stop func() bool     // stops waiting for ctx
}

// A tether is held by a Stream alone, so its finalizer runs once the stream has been dropped.
type tether struct{ record *record }

// endWhenLeft ends the record if the stream's user walks away, as a JSON decoder does
// before the EOF. The sign of that is the end of ctx. But a context without a deadline may
// last as long as the process, and would collect the records of all such streams. They
// therefore also end when the garbage collector finds them, as does any stream for which
// the layer holds something. The stream must keep the result, which may be nil.
func (r *record) endWhenLeft(ctx context.Context, layerHolds bool) *tether {
	canEnd := ctx.Done() != nil
	if canEnd {
		r.ctx = ctx
		r.stop = context.AfterFunc(ctx, func() { r.report(ctx.Err(), nil) })
	}
	if _, hasDeadline := ctx.Deadline(); hasDeadline || !canEnd && !layerHolds {
		return nil
	}
	t := &tether{r}
	runtime.SetFinalizer(t, func(t *tether) {
		if !t.record.ended.Load() {
			// A log's handler or a hook may be slow, and all finalizers share one goroutine.
			go t.record.finish(calls.AsSignal(context.Canceled), nil)
		}
	})
	return t
}

// finish reports the end, unless that has been done, and lets the context forget the record.
func (r *record) finish(err error, panicked any) {
	if r.stop != nil {
		r.stop()
	}
	r.report(err, panicked)
}

func (r *record) report(err error, panicked any) {
	if !r.ended.CompareAndSwap(false, true) || r.end == nil {
		return
	}
	// A step and the context race to tell of a cancellation, and must say the same.
	if err != nil && r.ctx != nil && errors.Is(r.ctx.Err(), context.Canceled) {
		err = calls.AsSignal(context.Canceled)
	}
	r.end(calls.Ending{Unit: r.unit, Count: r.count.Load(), Err: err, Panic: panicked})
}
