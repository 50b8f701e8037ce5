package kinds_test

import (
	"context"
	"encoding/json"
	"errors"
	"expvar"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/testutil"
	"go.opentelemetry.io/otel/attribute"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/metric/metricdata"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	. "github.com/decogen/decogen/integration/kinds"
)

func TestStats(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stats StoreWithStats
		everyOutcome(t, stats.Wrap(moody()))
		slow := stats.Wrap(getter(func(_ context.Context, id string) (*User, error) {
			equal(t, stats.Snapshot()["Get"].InFlight, 1)
			time.Sleep(time.Duration(len(id)) * time.Second)
			return ann, nil
		}))
		_, _ = slow.Get(t.Context(), "xx")
		_, _ = slow.Get(t.Context(), "x")
		_, _ = slow.Check(1)
		_, _ = slow.Check(-1)
		equal(t, stats.Snapshot()["Get"], StoreCallStats{Calls: 5, Errors: 1, Panics: 1, Total: 3 * time.Second, Max: 2 * time.Second})
		equal(t, stats.Snapshot()["Check"], StoreCallStats{Calls: 2, Errors: 1})

		var published map[string]StoreCallStats
		is(t, json.Unmarshal([]byte(expvar.Var(&stats).String()), &published), nil)
		equal(t, published, stats.Snapshot())
	})
}

// metered returns otel options, and a function that collects their histogram.
func metered(t *testing.T) (StoreWithOTel, func() metricdata.Metrics) {
	reader := sdkmetric.NewManualReader()
	return StoreWithOTel{MeterProvider: sdkmetric.NewMeterProvider(sdkmetric.WithReader(reader))}, func() metricdata.Metrics {
		var data metricdata.ResourceMetrics
		is(t, reader.Collect(t.Context(), &data), nil)
		equal(t, len(data.ScopeMetrics[0].Metrics), 1)
		return data.ScopeMetrics[0].Metrics[0]
	}
}

// counts returns the number of observations by name, method and outcome.
func counts(t *testing.T, registry *prometheus.Registry) map[string]uint64 {
	t.Helper()
	families, err := registry.Gather()
	is(t, err, nil)
	found := map[string]uint64{}
	for _, family := range families {
		for _, metric := range family.GetMetric() {
			var labels []string
			for _, label := range metric.GetLabel() {
				labels = append(labels, label.GetValue())
			}
			if n := metric.GetHistogram().GetSampleCount() + uint64(metric.GetGauge().GetValue()); n > 0 {
				found[family.GetName()+" "+strings.Join(labels, ",")] = n
			}
		}
	}
	return found
}

func TestCountsAreExactUnderLoad(t *testing.T) {
	const goroutines, calls = 64, 10_000
	var stats StoreWithStats
	registry := prometheus.NewRegistry()
	otel, collect := metered(t)
	store := ChainStore(moody(), stats.Wrap, StoreWithPrometheus{Registerer: registry}.Wrap, otel.Wrap)
	together(goroutines, func(int) {
		for i := range calls {
			_, _ = store.Get(t.Context(), map[bool]string{true: "error", false: "ok"}[i%10 == 0])
		}
	})
	got := stats.Snapshot()["Get"]
	equal(t, []int64{got.Calls, got.Errors, got.InFlight}, []int64{goroutines * calls, goroutines * calls / 10, 0})
	equal(t, counts(t, registry), map[string]uint64{
		"decogen_call_duration_seconds Store,Get,,success": goroutines * calls * 9 / 10,
		"decogen_call_duration_seconds Store,Get,,error":   goroutines * calls / 10,
	})
	var total uint64
	for _, point := range collect().Data.(metricdata.Histogram[float64]).DataPoints {
		total += point.Count
	}
	equal(t, total, goroutines*calls)
}

func TestOTel(t *testing.T) {
	exporter := tracetest.NewInMemoryExporter()
	options, collect := metered(t)
	options.TracerProvider = sdktrace.NewTracerProvider(sdktrace.WithSyncer(exporter))
	options.Expected = func(err error) bool { return errors.Is(err, errVeto) }
	everyOutcome(t, options.Wrap(moody()))
	var inner trace.SpanContext
	_, _ = options.Wrap(getter(func(ctx context.Context, _ string) (*User, error) {
		inner = trace.SpanContextFromContext(ctx)
		return nil, errVeto
	})).Get(t.Context(), "s3cret")
	_, _ = options.Wrap(failing(fmt.Errorf("user 42: %w", context.DeadlineExceeded))).Get(t.Context(), "s3cret")

	var got []string
	for _, span := range exporter.GetSpans() {
		attributes := attribute.NewSet(span.Attributes...)
		function, _ := attributes.Value("code.function.name")
		errorType, _ := attributes.Value("error.type")
		equal(t, function.AsString(), "github.com/decogen/decogen/integration/kinds.Store.Get")
		lacks(t, fmt.Sprint(span), "s3cret")
		got = append(got, strings.TrimSpace(fmt.Sprintln(span.Name, span.Status.Code, errorType.AsString())))
	}
	equal(t, got, []string{"Store.Get Unset", "Store.Get Error *errors.errorString", "Store.Get Error panic",
		"Store.Get Unset", "Store.Get Error context.DeadlineExceeded"})
	equal(t, inner.SpanID(), exporter.GetSpans()[3].SpanContext.SpanID())

	metric := collect()
	points := metric.Data.(metricdata.Histogram[float64]).DataPoints
	equal(t, []any{metric.Name, metric.Unit, len(points), points[0].Bounds[0]}, []any{"decogen.call.duration", "s", 4, 1e-6})
}

func TestPrometheus(t *testing.T) {
	registry := prometheus.NewPedanticRegistry()
	everyOutcome(t, StoreWithPrometheus{Registerer: registry, Namespace: "app"}.Wrap(moody()))
	everyOutcome(t, StoreWithPrometheus{Registerer: registry, Namespace: "app"}.Wrap(moody())) // shares the series
	_, _ = CounterWithPrometheus{Registerer: registry, Namespace: "app"}.Wrap(counter{}).Count(t.Context(), "t", 1)
	replica := StoreWithPrometheus{Registerer: registry, Namespace: "app", Name: "replica", Buckets: []float64{1}, Expected: func(error) bool { return true }}
	_, _ = replica.Wrap(getter(func(context.Context, string) (*User, error) {
		equal(t, counts(t, registry)["app_calls_in_flight Store,Get,replica"], 1)
		return nil, errBroken
	})).Get(t.Context(), "1")

	equal(t, counts(t, registry), map[string]uint64{
		"app_call_duration_seconds Store,Get,,success":        2,
		"app_call_duration_seconds Store,Get,,error":          2,
		"app_call_duration_seconds Store,Get,,panic":          2,
		"app_call_duration_seconds Store,Get,replica,success": 1,
		"app_call_duration_seconds Counter,Count,,success":    1,
	})
	problems, err := testutil.CollectAndLint(registry)
	is(t, err, nil)
	equal(t, len(problems), 0)
}

func TestTree(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		var depth atomic.Int32
		inner := StoreWithTree{Out: &out}.Wrap(moody())
		v := VaultWithTree{Out: &out, Depth: &depth}.Wrap(vault{})
		outer := StoreWithTree{Out: &out, Depth: &depth}.Wrap(&fake{
			get: func(ctx context.Context, _ string) (*User, error) {
				time.Sleep(1234567 * time.Nanosecond)
				panicOf(func() { _, _ = inner.Get(ctx, "panic") })
				return inner.Get(ctx, "error")
			},
			len: func() int {
				v.Inspect(map[string][]int{"a\nb": {1}})
				panic("a\nb")
			},
		})
		_, _ = outer.Get(t.Context(), "a\n← forged")
		panicOf(func() { outer.Len() })
		_, _ = v.Login(t.Context(), "ann", "s3cret")
		equal(t, out.String(), `→ Store.Get(id="a\n← forged")
  → Store.Get(id="panic")
  ← Store.Get panic: "broken" (0s)
  → Store.Get(id="error")
  ← Store.Get error: "broken" (0s)
← Store.Get error: "broken" (1.23ms)
→ Store.Len()
  → Vault.Inspect(value={"a\nb"=[1]})
  ← Vault.Inspect = {"a\nb"=[1]} (0s)
← Store.Len panic: "a\nb" (0s)
→ Vault.Login(name="ann", password=[REDACTED])
← Vault.Login = [REDACTED] (0s)
`)
		equal(t, depth.Load(), 0)
	})
}

func TestTreeKeepsConcurrentRequestsApart(t *testing.T) {
	var out strings.Builder // not safe for concurrent use, and shared
	inner := StoreWithTree{Out: &out}.Wrap(&fake{})
	outer := StoreWithTree{Out: &out}.Wrap(getter(func(ctx context.Context, _ string) (*User, error) { return inner.Get(ctx, "inner") }))
	together(16, func(int) {
		for range 50 {
			_, _ = outer.Get(t.Context(), "outer")
		}
	})
	text := "\n" + out.String()
	equal(t, strings.Count(text, "\n→ Store.Get(id=\"outer\")"), 800)
	equal(t, strings.Count(text, "\n  → Store.Get(id=\"inner\")"), 800)
}
