package kinds_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/testutil"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/sdk/metric/metricdata"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	. "github.com/decogen/decogen/integration/kinds"
)

// This file tests the options that let a team keep its own names.

func recorded() (*tracetest.SpanRecorder, trace.TracerProvider) {
	spans := tracetest.NewSpanRecorder()
	return spans, sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))
}

// encoded writes attributes, but for the one that every span has.
func encoded(attrs []attribute.KeyValue) string {
	set, _ := attribute.NewSetWithFiltered(attrs, func(attr attribute.KeyValue) bool { return attr.Key != "code.function.name" })
	return set.Encoded(attribute.DefaultEncoder())
}

type typedError struct{ error }

func (typedError) ErrorType() string { return "quota" }

// withStack and withMessage wrap an error as those of pkg/errors do, the latter as before Go had Unwrap.
type (
	withStack   struct{ error }
	withMessage struct{ error }
)

func (w *withStack) Cause() error   { return w.error }
func (w *withStack) Unwrap() error  { return w.error }
func (w *withMessage) Cause() error { return w.error }

// A BillingError has a cause too, but a name that says more.
type BillingError struct{ withStack }

func TestErrorType(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	patient := StoreWithRetry{BackOff: func() backoff.BackOff { return backoff.NewConstantBackOff(time.Hour) }}
	for want, store := range map[string]Store{
		"quota":            failing(fmt.Errorf("get: %w", typedError{errBroken})),
		"syscall.Errno":    failing(fmt.Errorf("a\xffb: %w", syscall.ENOENT)),
		"*kinds.Fault":     patient.Wrap(failing(&Fault{})),
		"*fs.PathError":    StoreWithFallback{Fallback: failing(&fs.PathError{Err: errVeto})}.Wrap(failing(errBroken)),
		"context.Canceled": failing(context.Canceled),

		"*kinds.GoneError":         failing(&withStack{&withMessage{&GoneError{}}}),
		"context.DeadlineExceeded": failing(fmt.Errorf("get: %w", &withStack{errors.Join(context.DeadlineExceeded)})),
		"*kinds_test.BillingError": failing(&withStack{&BillingError{withStack{errBroken}}}),
		"*errors.joinError":        failing(errors.Join(errBroken, errVeto)),
	} {
		spans, provider := recorded()
		_, err := StoreWithOTel{TracerProvider: provider}.Wrap(store).Get(ctx, "1")
		equal(t, encoded(spans.Ended()[0].Attributes()), "error.type="+want)
		equal(t, spans.Ended()[0].Status().Description, strings.ToValidUTF8(err.Error(), "\ufffd"))
	}
}

func TestOTelOptions(t *testing.T) {
	options, collect := metered(t)
	spans, provider := recorded()
	options.TracerProvider, options.RequireParent, options.Metric = provider, true, "store.duration"
	options.Span = func(_ context.Context, method string, args []any) (string, []trace.SpanStartOption) {
		return fmt.Sprint(method, args), []trace.SpanStartOption{trace.WithSpanKind(trace.SpanKindClient)}
	}
	options.MetricAttributes = func(_ context.Context, _ string, args []any, err error) []attribute.KeyValue {
		return []attribute.KeyValue{attribute.String("id", args[0].(string)), attribute.Bool("failed", err != nil)}
	}
	store := options.Wrap(moody())
	everyOutcome(t, store)
	equal(t, len(spans.Ended()), 0)
	ctx, _ := provider.Tracer("test").Start(t.Context(), "parent")
	_, _ = store.Get(ctx, "ok")
	equal(t, fmt.Sprint(spans.Ended()[0].Name(), spans.Ended()[0].SpanKind()), "Store.Get[ok]client")

	histogram, counts := collect(), map[string]uint64{}
	for _, point := range histogram.Data.(metricdata.Histogram[float64]).DataPoints {
		counts[encoded(point.Attributes.ToSlice())] = point.Count
	}
	equal(t, histogram.Name, "store.duration")
	equal(t, counts, map[string]uint64{"failed=false,id=ok": 2, "error.type=*errors.errorString,failed=true,id=error": 1, "error.type=panic,failed=true,id=panic": 1})
}

func TestSpanAttributes(t *testing.T) {
	spans, provider := recorded()
	j := JobsWithOTel{TracerProvider: provider, Expected: func(error) bool { return true }}.Wrap(&jobs{})
	_ = j.Run(t.Context(), 7, ann)
	_ = j.Run(t.Context(), 8, nil)
	equal(t, spans.Ended()[0].Attributes()[1:], []attribute.KeyValue{attribute.Int("id", 7), attribute.String("owner.Name", "Ann")})
	equal(t, encoded(spans.Ended()[1].Attributes()), "id=8")
}

func TestPrometheusOptions(t *testing.T) {
	registry, seen := prometheus.NewRegistry(), map[string]bool{}
	own := prometheus.NewHistogram(prometheus.HistogramOpts{Name: "own"})
	everyOutcome(t, StoreWithPrometheus{Registerer: registry,
		Exemplar: func(context.Context) prometheus.Labels { return prometheus.Labels{"trace": "t1"} },
		Observer: func(_ context.Context, method string, args []any, err error) prometheus.Observer {
			if seen[fmt.Sprint(method, args)] = err != nil; errors.Is(err, errBroken) {
				return nil
			}
			return own
		}}.Wrap(moody()))
	equal(t, seen, map[string]bool{"Store.Get[ok]": false, "Store.Get[error]": true, "Store.Get[panic]": true})
	registry.MustRegister(own)
	families, err := registry.Gather()
	is(t, err, nil)
	equal(t, len(families), 1)
	equal(t, families[0].GetMetric()[0].GetHistogram().GetSampleCount(), 2)
	contains(t, families[0].String(), `"t1"`)

	registry = prometheus.NewRegistry()
	lazy := StoreWithPrometheus{Registerer: registry, Lazy: true}.Wrap(&fake{})
	equal(t, testutil.CollectAndCount(registry), 0)
	lazy.Len()
	equal(t, testutil.CollectAndCount(registry), 2) // a success, and the gauge
}

func TestStatsExpected(t *testing.T) {
	stats := &StoreWithStats{Expected: func(err error) bool { return errors.Is(err, errBroken) }}
	everyOutcome(t, stats.Wrap(moody()))
	got := stats.Snapshot()["Get"]
	equal(t, [3]int64{got.Calls, got.Errors, got.Panics}, [3]int64{3, 0, 1})
}
