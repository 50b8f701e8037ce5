//go:build ignore

package decootel

import (
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/trace"
)

// Options are the options of an otel decorator.
//
// Deprecated: Use Layer.
type Options struct {
	TracerProvider   trace.TracerProvider
	MeterProvider    metric.MeterProvider
	Name             string
	Expected         func(error) bool
	Span             func(ctx context.Context, method string, args []any) (name string, opts []trace.SpanStartOption)
	RequireParent    bool
	Metric           string
	MetricAttributes func(ctx context.Context, method string, args []any, err error) []attribute.KeyValue
}

// Own holds the options by which a team keeps its own telemetry.
//
// Deprecated: Use Layer.
type Own struct {
	Tracer        trace.Tracer
	OneSpan, Bare bool
}

// Open makes the instruments.
//
// Deprecated: Use New.
func Open(o Options) *Telemetry { return OpenOwn(o, Own{}) }

// OpenOwn makes the instruments.
//
// Deprecated: Use New.
func OpenOwn(o Options, own Own) *Telemetry {
	return New(Layer{
		TracerProvider: o.TracerProvider, MeterProvider: o.MeterProvider, Name: o.Name, Expected: o.Expected, Span: o.Span,
		RequireParent: o.RequireParent, Metric: o.Metric, MetricAttributes: o.MetricAttributes,
		Tracer: own.Tracer, OneSpan: own.OneSpan, Bare: own.Bare,
	})
}
