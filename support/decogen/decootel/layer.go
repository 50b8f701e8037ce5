//go:build ignore

package decootel

import (
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/trace"
)

// Layer holds the options of an otel decorator, which gives each call a span and records its
// duration. Every option may be left out. The args of an option are the real arguments, without
// contexts, and nothing in them is masked.
type Layer struct {
	// TracerProvider defaults to the global one.
	TracerProvider trace.TracerProvider
	// MeterProvider defaults to the global one.
	MeterProvider metric.MeterProvider
	// Name, if set, tells this decorator from others of the same interface.
	Name string
	// Expected, if set, picks the errors that count as a success.
	Expected func(error) bool
	// Span, if set, names each span, and adds to its options. An empty name means method.
	Span func(ctx context.Context, method string, args []any) (name string, opts []trace.SpanStartOption)
	// RequireParent starts no new traces: a call outside one has no span.
	RequireParent bool
	// Metric is the histogram's name. The default is "decogen.call.duration".
	Metric string
	// MetricAttributes, if set, adds to the attributes of each value in the histogram. A panic
	// reaches it as an error.
	MetricAttributes func(ctx context.Context, method string, args []any, err error) []attribute.KeyValue
	// Tracer, if set, replaces TracerProvider, and gives the spans its scope.
	Tracer trace.Tracer
	// OneSpan makes a method's span last to the end of its stream, which then has none.
	OneSpan bool
	// Bare leaves out decogen's own attributes, and the histogram unless Metric is set.
	Bare bool
	// Details adds to each span what the layers below did, as it does to a log's records.
	Details bool
}

// IsLayer lets a deco.Stack hold a Layer.
func (Layer) IsLayer() {}
