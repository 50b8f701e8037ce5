//go:build ignore

package decootel

import (
	"log/slog"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"

	"github.com/decogen/decogen/support/decogen"
)

// addDetails puts on span what the layers below have reported, under the keys of a log
// record. A duration is in seconds, as OpenTelemetry has it.
func addDetails(span trace.Span, report *decogen.Report) {
	var room [8]slog.Attr // on the stack, and enough for all
	facts := report.Below()
	details := facts.AppendDetails(room[:0])
	attributes := make([]attribute.KeyValue, len(details))
	for i, detail := range details {
		switch key, value := detailKeys[detail.Key], detail.Value; value.Kind() {
		case slog.KindInt64:
			attributes[i] = key.Int64(value.Int64())
		case slog.KindDuration:
			attributes[i] = key.Float64(value.Duration().Seconds())
		case slog.KindBool:
			attributes[i] = key.Bool(value.Bool())
		default:
			attributes[i] = key.String(value.String())
		}
	}
	span.SetAttributes(attributes...)
}

// detailKeys spares each call the joining of strings.
var detailKeys = map[string]attribute.Key{
	"attempts": "decogen.attempts",
	"cache":    "decogen.cache",
	"waited":   "decogen.waited",
	"refused":  "decogen.refused",
	"fallback": "decogen.fallback",
	"timeout":  "decogen.timeout",
}
