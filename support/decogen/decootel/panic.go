//go:build ignore

package decootel

import (
	"fmt"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"

	"github.com/decogen/decogen/support/decogen"
)

// recordPanic adds the event that the SDK adds when a deferred span.End meets a panic.
// That is not left to the SDK, because it would print the value with its secrets.
func recordPanic(span trace.Span, value any, shown decogen.Args) {
	if span == nil || !span.IsRecording() {
		return
	}
	attributes := []attribute.KeyValue{attribute.String("exception.type", fmt.Sprintf("%T", value))}
	// Code from an older decogen may pass nil although the call has secrets, so its panics get no text.
	if shown != nil {
		attributes = append(attributes, attribute.String("exception.message", decogen.DescribePanic(value, shown)))
	}
	span.AddEvent("exception", trace.WithAttributes(attributes...))
}
