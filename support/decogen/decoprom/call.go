//go:build ignore

package decoprom

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/decogen/decogen/support/decogen"
)

// A Call is one call being timed.
type Call struct {
	series *Series
	start  time.Duration
	err    error
	done   bool
}

// Start begins a call.
func (s *Series) Start() Call {
	if s.options.Observer == nil {
		s.inFlight.get().Inc()
	}
	return Call{series: s, start: decogen.Now()}
}

// Returned notes the call's outcome.
func (c *Call) Returned(err error) { c.done, c.err = true, decogen.Fault(err) }

// End, when deferred, records the call's outcome; runtime.Goexit has none. args,
// if not nil, is called only if there is an Observer.
func (c *Call) End(ctx context.Context, args func() []any) {
	if !c.done {
		if value := recover(); value != nil {
			c.done = true
			c.finish(ctx, args, !decogen.IsAbort(value))
			panic(value)
		}
	}
	c.finish(ctx, args, false)
}

func (c *Call) finish(ctx context.Context, args func() []any, panicked bool) {
	s, o, seconds := c.series, c.series.options, (decogen.Now() - c.start).Seconds()
	if o.Observer == nil {
		s.inFlight.get().Dec()
	}
	var observer prometheus.Observer
	switch {
	case !c.done:
	case o.Observer != nil:
		var values []any
		if args != nil {
			values = args()
		}
		if panicked {
			c.err = decogen.PanicError{}
		}
		observer = o.Observer(decogen.Context(ctx), s.label, values, c.err)
	case panicked:
		observer = s.panicked.get()
	case c.err != nil && (o.Expected == nil || !decogen.Accepts(o.Expected, c.err)):
		observer = s.failure.get()
	default:
		observer = s.success.get()
	}
	if observer != nil && (o.Exemplar == nil || !withExemplar(observer, seconds, o.Exemplar(decogen.Context(ctx)))) {
		observer.Observe(seconds)
	}
}

// withExemplar observes seconds with labels, and reports whether it could.
func withExemplar(observer prometheus.Observer, seconds float64, labels prometheus.Labels) (observed bool) {
	exemplary, ok := observer.(prometheus.ExemplarObserver)
	if observed = ok && len(labels) > 0; observed {
		defer func() { _ = recover() }() // at labels that are too long, once the value is counted
		exemplary.ObserveWithExemplar(seconds, labels)
	}
	return observed
}

// Stream returns the Watch that times a stream as a call.
func (s *Series) Stream(ctx context.Context, args func() []any) decogen.Watch {
	var values []any
	if args != nil && s.options.Observer != nil {
		values = args()
	}
	return decogen.Watch{Start: func() func(decogen.Ending) {
		call := s.Start()
		return func(e decogen.Ending) {
			call.Returned(e.Err)
			call.finish(ctx, func() []any { return values }, e.Panic != nil && !decogen.IsAbort(e.Panic))
		}
	}}
}
