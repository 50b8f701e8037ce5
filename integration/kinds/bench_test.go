package kinds_test

import (
	"context"
	"io"
	"log/slog"
	"slices"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"golang.org/x/time/rate"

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
	limiter := rate.NewLimiter(rate.Inf, 0)
	return []match{
		{"hooks", CounterWithHooks{BeforeCount: before, AfterCount: after}.Wrap(base), &handHooks{base, before, after}, false, 0},
		{"log", CounterWithLog{Logger: on}.Wrap(base), &handLog{base, on}, false, 2},
		{"log-off", CounterWithLog{Logger: off}.Wrap(base), &handLog{base, off}, false, 0},
		{"log-struct", CounterWithLog{Logger: on}.Wrap(base), &handLog{base, on}, true, 6},
		{"stats", new(CounterWithStats).Wrap(base), &handStats{Counter: base}, false, 0},
		{"otel", otel.Wrap(base), newHandOTel(otel), false, -1},
		{"prometheus", CounterWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap(base), newHandPrometheus(), false, 0},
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

func (m match) allocs(c Counter) float64 { return testing.AllocsPerRun(1000, func() { m.run(c, 1) }) }

// timeAt times n calls from some frames further down the stack. Where a frame
// falls within a memory page can change the time of so short a call severalfold.
func (m match) timeAt(depth int, c Counter, n int) time.Duration {
	if depth > 0 {
		return m.timeAt(depth-1, c, n)
	}
	start := time.Now()
	m.run(c, n)
	return time.Since(start)
}

// BenchmarkKinds times each pair in alternating rounds, so that a noisy machine
// slows both alike, and reports the medians.
func BenchmarkKinds(b *testing.B) {
	const round = 20_000
	for _, m := range matches() {
		b.Run(m.name, func(b *testing.B) {
			var times [2][]float64
			for b.Loop() {
				for i, c := range []Counter{m.generated, m.hand} {
					times[i] = append(times[i], float64(m.timeAt(len(times[i])%64, c, round))/round)
				}
			}
			median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
			b.ReportMetric(median(times[0]), "ns/op")
			b.ReportMetric(median(times[1]), "hand-ns")
			b.ReportMetric(median(times[0])/median(times[1]), "ratio")
			b.ReportMetric(m.allocs(m.generated), "allocs")
			b.ReportMetric(m.allocs(m.hand), "hand-allocs")
		})
	}
}
