//go:build ignore

// Package decootel serves the otel kind.
package decootel

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/trace"

	"github.com/decogen/decogen/support/decogen"
)

// Telemetry holds the instruments of an otel decorator.
type Telemetry struct {
	options  Layer
	tracer   trace.Tracer
	duration metric.Float64Histogram // nil if there is none
	link     *decogen.Link           // nil unless spans get details
}

// New makes the instruments.
func New(o Layer) *Telemetry {
	const scope = "decogen"
	t := &Telemetry{options: o, tracer: o.Tracer}
	if t.tracer == nil {
		t.tracer = cmp.Or(o.TracerProvider, otel.GetTracerProvider()).Tracer(scope)
	}
	if o.Bare && o.Metric == "" {
		return t
	}
	var err error
	t.duration, err = cmp.Or(o.MeterProvider, otel.GetMeterProvider()).Meter(scope).Float64Histogram(cmp.Or(o.Metric, "decogen.call.duration"),
		metric.WithUnit("s"), metric.WithDescription("Duration of decorated calls."),
		metric.WithExplicitBucketBoundaries(1e-6, 5e-6, 1e-5, 5e-5, 1e-4, 5e-4, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10))
	if err != nil {
		otel.Handle(err) // the instrument is still usable
	}
	return t
}

// Listen makes the spans say what the layers below did, if details is set. It returns the
// Link by which it listens to them, or nil.
func (t *Telemetry) Listen(details bool, below decogen.Stack) *decogen.Link {
	t.link = decogen.DetailsLink("otel", details, below)
	return t.link
}

// Spans holds all that the calls of one method have in common.
type Spans struct {
	*Telemetry
	method     string
	attributes []attribute.KeyValue
	onStart    []trace.SpanStartOption
	onSuccess  []metric.RecordOption
}

// Method returns the Spans of method, whose interface is in the package pkg.
func (t *Telemetry) Method(pkg, method string) *Spans {
	attributes := []attribute.KeyValue{attribute.String("code.function.name", pkg+"."+method)}
	if t.options.Name != "" {
		attributes = append(attributes, attribute.String("decogen.name", t.options.Name))
	}
	if t.options.Bare {
		attributes = nil
	}
	return &Spans{t, method, attributes,
		[]trace.SpanStartOption{trace.WithAttributes(attributes...)},
		[]metric.RecordOption{metric.WithAttributes(attributes...)}}
}

// Labeled replaces the label that names the spans and that options get, and returns s.
// The attribute code.function.name stays. It is for Wrap alone to call.
func (s *Spans) Labeled(label string) *Spans {
	s.method = label
	return s
}

// A Call is one call being traced.
type Call struct {
	spans  *Spans
	ctx    context.Context
	span   trace.Span // nil if the call has none
	args   []any
	start  time.Duration
	err    error
	done   bool
	lasts  bool // its stream will end it
	report decogen.Report
}

// Start begins a span with attrs, and returns the context to pass down. args, if
// not nil, is called only if an option wants the arguments.
func (s *Spans) Start(ctx context.Context, args func() []any, attrs ...attribute.KeyValue) (_ context.Context, c Call) {
	o := &s.options
	c.spans, c.ctx = s, decogen.Context(ctx)
	if args != nil && (o.Span != nil || o.MetricAttributes != nil) {
		c.args = args()
	}
	if !o.RequireParent || trace.SpanContextFromContext(c.ctx).IsValid() {
		name, opts := s.method, s.onStart
		if len(attrs) > 0 {
			all := append(append(make([]attribute.KeyValue, 0, len(s.attributes)+len(attrs)), s.attributes...), attrs...)
			opts = []trace.SpanStartOption{trace.WithAttributes(all...)}
		}
		if o.Span != nil {
			own, more := o.Span(c.ctx, s.method, c.args)
			name, opts = cmp.Or(own, name), slices.Concat(opts, more)
		}
		if c.ctx, c.span = s.tracer.Start(c.ctx, name, opts...); ctx != nil {
			ctx = c.ctx
		}
		if s.link != nil && c.span.IsRecording() {
			ctx = c.report.Open(ctx, s.link, s.method)
		}
	}
	c.start = decogen.Now()
	return ctx, c
}

// Returned notes the call's outcome.
func (c *Call) Returned(err error) { c.done, c.err = true, decogen.Fault(err) }

// End, when deferred, ends the span however the call ends. The secrets among
// shown are kept out of its status, and out of the text of a panic.
func (c *Call) End(shown decogen.Args) {
	if c.report.Listening() {
		c.report.Close()
		addDetails(c.span, &c.report)
	}
	if !c.done {
		if value := recover(); value != nil {
			c.finish(shown, value)
			panic(value)
		}
	}
	if !c.lasts {
		c.finish(shown, nil)
	}
}

func (c *Call) finish(shown decogen.Args, panicked any) {
	s, err, options := c.spans, c.err, c.spans.onSuccess
	failed := err != nil && (s.options.Expected == nil || !decogen.Accepts(s.options.Expected, err))
	if panicked != nil && !decogen.IsAbort(panicked) {
		err, failed = decogen.PanicError{}, true
		recordPanic(c.span, panicked, shown)
	}
	var more []attribute.KeyValue
	if failed && !s.options.Bare {
		more = append(more, attribute.String("error.type", errorType(err)))
	}
	if failed && c.span != nil {
		description := "panic"
		if panicked == nil {
			description = decogen.Describe(err, shown)
		}
		c.span.SetAttributes(more...)
		c.span.SetStatus(codes.Error, description)
	}
	if s.options.MetricAttributes != nil && s.duration != nil {
		more = append(more, s.options.MetricAttributes(c.ctx, s.method, c.args, err)...)
	}
	if len(more) > 0 {
		options = []metric.RecordOption{metric.WithAttributes(slices.Concat(s.attributes, more)...)}
	}
	if s.duration != nil {
		s.duration.Record(c.ctx, (decogen.Now() - c.start).Seconds(), options...)
	}
	if c.span != nil {
		c.span.End()
	}
}

// Stream returns the Watch that gives the call's stream a span of its own, below the
// call's. Under OneSpan it ends the call's own instead, with an iterator's first run.
func (c *Call) Stream(spans *Spans, shown decogen.Args, attrs ...attribute.KeyValue) decogen.Watch {
	call, secrets := *c, decogen.Remember(shown)
	if spans.options.OneSpan {
		c.lasts = true
		var once sync.Once
		end := func(e decogen.Ending) { once.Do(func() { call.ended(e, secrets) }) }
		return decogen.Watch{
			Start:   func() func(decogen.Ending) { return end },
			Abandon: func() { end(decogen.Ending{Unit: "items"}) }, // a span that never ends is never exported
			Context: call.ctx,
		}
	}
	kept := slices.Clone(attrs)
	return decogen.Watch{Start: func() func(decogen.Ending) {
		_, stream := spans.Start(call.ctx, func() []any { return call.args }, kept...)
		return func(e decogen.Ending) { stream.ended(e, secrets) }
	}}
}

func (c Call) ended(e decogen.Ending, secrets decogen.Args) {
	if c.span != nil && !c.spans.options.Bare {
		c.span.SetAttributes(attribute.Int64(e.Unit, e.Count))
	}
	c.Returned(cmp.Or(c.err, e.Err)) // under OneSpan, the call may have failed by its result
	c.finish(secrets, e.Panic)
}
