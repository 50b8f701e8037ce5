//go:build ignore

package support

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/trace"
)

// decogenOTel holds the options of an otel decorator.
type decogenOTel struct {
	TracerProvider trace.TracerProvider
	MeterProvider  metric.MeterProvider
	Name           string
	Expected       func(error) bool
}

// decogenTelemetry holds the instruments of an otel decorator.
type decogenTelemetry struct {
	decogenOTel
	pkg      string
	tracer   trace.Tracer
	duration metric.Float64Histogram
}

// open makes the instruments for a target in the package pkg.
func (o decogenOTel) open(pkg string) *decogenTelemetry {
	const scope = "decogen"
	if o.TracerProvider == nil {
		o.TracerProvider = otel.GetTracerProvider()
	}
	if o.MeterProvider == nil {
		o.MeterProvider = otel.GetMeterProvider()
	}
	duration, err := o.MeterProvider.Meter(scope).Float64Histogram("decogen.call.duration",
		metric.WithUnit("s"), metric.WithDescription("Duration of decorated calls."),
		metric.WithExplicitBucketBoundaries(1e-6, 5e-6, 1e-5, 5e-5, 1e-4, 5e-4, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10))
	if err != nil {
		otel.Handle(err) // the instrument is still usable
	}
	return &decogenTelemetry{o, pkg, o.TracerProvider.Tracer(scope), duration}
}

// decogenSpans holds all that the calls of one method have in common.
type decogenSpans struct {
	*decogenTelemetry
	name       string
	attributes []attribute.KeyValue
	onStart    []trace.SpanStartOption
	onSuccess  []metric.RecordOption
}

func (t *decogenTelemetry) method(name string) *decogenSpans {
	attributes := []attribute.KeyValue{attribute.String("code.function.name", t.pkg+"."+name)}
	if t.Name != "" {
		attributes = append(attributes, attribute.String("decogen.name", t.Name))
	}
	return &decogenSpans{t, name, attributes,
		[]trace.SpanStartOption{trace.WithAttributes(attributes...)},
		[]metric.RecordOption{metric.WithAttributes(attributes...)}}
}

type decogenSpanCall struct {
	spans *decogenSpans
	ctx   context.Context
	span  trace.Span
	start time.Duration
	err   error
	done  bool
}

// start begins a span, and returns the context to pass down.
func (s *decogenSpans) start(ctx context.Context) (context.Context, decogenSpanCall) {
	inner, span := s.tracer.Start(decogenContext(ctx), s.name, s.onStart...)
	if ctx != nil {
		ctx = inner
	}
	return ctx, decogenSpanCall{spans: s, ctx: inner, span: span, start: decogenNow()}
}

func (c *decogenSpanCall) returned(err error) { c.done, c.err = true, err }

// end, when deferred, ends the span however the call ends.
func (c *decogenSpanCall) end() {
	if !c.done {
		if value := recover(); value != nil {
			c.fail("panic", "panic")
			panic(value)
		}
	}
	if expected := c.spans.Expected; c.err != nil && (expected == nil || !expected(c.err)) {
		c.fail(decogenErrorType(c.err), decogenText(decogenErrorText(c.err)))
		return
	}
	c.finish(c.spans.onSuccess)
}

func (c *decogenSpanCall) fail(errorType, description string) {
	failure := attribute.String("error.type", errorType)
	c.span.SetAttributes(failure)
	c.span.SetStatus(codes.Error, description)
	c.finish([]metric.RecordOption{metric.WithAttributes(append([]attribute.KeyValue{failure}, c.spans.attributes...)...)})
}

func (c *decogenSpanCall) finish(options []metric.RecordOption) {
	c.spans.duration.Record(c.ctx, (decogenNow() - c.start).Seconds(), options...)
	c.span.End()
}

// decogenErrorType names the type of err, looking through fmt.Errorf.
func decogenErrorType(err error) string {
	for strings.HasPrefix(reflect.TypeOf(err).String(), "*fmt.") && errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	switch err { //nolint:errorlint // only the sentinels themselves lack a telling type
	case context.Canceled:
		return "context.Canceled"
	case context.DeadlineExceeded:
		return "context.DeadlineExceeded"
	}
	return reflect.TypeOf(err).String()
}
