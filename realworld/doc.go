// Package realworld tests decogen on large libraries, and times it beside moq.
package realworld

// The tests generate code that imports these, so go.mod must keep them.
import (
	_ "github.com/cenkalti/backoff/v5"
	_ "github.com/maypok86/otter/v2"
	_ "github.com/prometheus/client_golang/prometheus"
	_ "go.opentelemetry.io/otel"
	_ "google.golang.org/grpc/health"
)
