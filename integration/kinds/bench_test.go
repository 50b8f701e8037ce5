package kinds_test

import (
	"context"
	"io"
	"log/slog"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/decogen/decogen/integration/internal/versus"
	. "github.com/decogen/decogen/integration/kinds"
)

// A match is a generated decorator and the hand-written one that it is up against.
type match struct {
	name            string
	generated, hand Counter
	find            bool // call Find, not Count
	allocations     int  // the most that generated may make; -1 for as many as hand
}

func matches() []match {
	var base Counter = counter{}
	before, after := func(context.Context, string, int) error { return nil }, func(context.Context, string, int, int) {}
	on := slog.New(slog.NewJSONHandler(io.Discard, nil))
	off := slog.New(slog.NewJSONHandler(io.Discard, &slog.HandlerOptions{Level: slog.LevelWarn}))
	otel := CounterWithOTel{TracerProvider: sdktrace.NewTracerProvider(),
		MeterProvider: sdkmetric.NewMeterProvider(sdkmetric.WithReader(sdkmetric.NewManualReader()))}
	attributed := AttributedWithOTel{TracerProvider: otel.TracerProvider, MeterProvider: otel.MeterProvider}
	intercept := func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
		_, err := next(ctx)
		return err
	}
	seconds := prometheus.NewHistogramVec(prometheus.HistogramOpts{Name: "seconds"}, []string{"method", "table"})
	observer := func(_ context.Context, method string, args []any, _ error) prometheus.Observer {
		return seconds.WithLabelValues(method, args[0].(string))
	}
	limiter := rate.NewLimiter(rate.Inf, 0)
	slots := semaphore.NewWeighted(20)
	return []match{
		{"hooks", CounterWithHooks{BeforeCount: before, AfterCount: after}.Wrap(base), &handHooks{base, before, after}, false, 0},
		{"log", CounterWithLog{Logger: on}.Wrap(base), &handLog{base, on}, false, 2},
		{"log-off", CounterWithLog{Logger: off}.Wrap(base), &handLog{base, off}, false, 0},
		{"log-struct", CounterWithLog{Logger: on}.Wrap(base), &handLog{base, on}, true, 6},
		{"stats", new(CounterWithStats).Wrap(base), &handStats{Counter: base}, false, 0},
		{"otel", otel.Wrap(base), newHandOTel(otel), false, -1},
		{"prometheus", CounterWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap(base), newHandPrometheus(), false, 0},
		{"otel-attr", attributed.Wrap(base), handOTelAttrs{newHandOTel(otel)}, false, -1},
		{"prometheus-observer", CounterWithPrometheus{Observer: observer}.Wrap(base), &handObserver{base, observer}, false, -1},
		{"intercept", CounterWithIntercept{Func: intercept}.Wrap(base), &handIntercept{base, intercept}, false, -1},
		{"retry", CounterWithRetry{}.Wrap(base), &handRetry{base}, false, 0},
		{"timeout", CounterWithTimeout{Timeout: time.Minute}.Wrap(base), &handTimeout{base}, false, -1},
		{"ratelimit", CounterWithRateLimit{Limiter: limiter}.Wrap(base), &handRateLimit{base, limiter}, false, -1},
		{"breaker", CounterWithBreaker{Breaker: twoStrikes()}.Wrap(base), &handBreaker{base, twoStrikes()}, false, -1},
		{"cache", new(CounterWithCache).Wrap(base), newHandCache(), false, 0},
		{"recover", CounterWithRecover{}.Wrap(base), &handRecover{base}, false, 0},
		{"lock", CounterWithLock{}.Wrap(base), &handLock{Counter: base}, false, 0},
		{"validate", CounterWithValidate{}.Wrap(base), &handValidate{base}, true, 0},
		{"fallback", CounterWithFallback{Fallback: base}.Wrap(base), &handFallback{base, base}, false, 0},
		{"pool", CounterWithPool{Others: []Counter{base}}.Wrap(base), &handPool{members: []Counter{base, base}}, false, 0},
		{"bulkhead", CounterWithBulkhead{Slots: slots}.Wrap(base), &handBulkhead{base, slots}, false, 0},

		// These are the kinds whose code differs in edition 2.
		{"retry-edition2", Edition2WithRetry{}.Wrap(base), &handRetry{base}, false, 0},
		{"breaker-edition2", Edition2WithBreaker{Breaker: twoStrikes()}.Wrap(base), &handBreaker{base, twoStrikes()}, false, -1},
		{"fallback-edition2", Edition2WithFallback{Fallback: base}.Wrap(base), &handFallback{base, base}, false, 0},

		{"details", generatedDetails(on), handDetails(on), false, -1},
	}
}

// run makes n calls.
func (m match) run(c Counter, n int) {
	ctx := context.Background()
	for range n {
		if m.find {
			_, _ = c.Find(ctx, Query{Table: "users"})
		} else {
			_, _ = c.Count(ctx, "users", 1000)
		}
	}
}

func (m match) allocs(c Counter) float64 { return versus.Allocs(func() { m.run(c, 1) }) }

func BenchmarkKinds(b *testing.B) {
	for _, m := range matches() {
		b.Run(m.name, func(b *testing.B) {
			versus.Rounds(b, 20_000, func(n int) { m.run(m.generated, n) }, func(n int) { m.run(m.hand, n) })
		})
	}
}
