package recipes

import (
	"context"
	"expvar"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"github.com/decogen/decogen/examples/internal/demo"
)

// memory holds the id "1" alone.
type memory struct{}

func (m memory) Get(ctx context.Context, id string) (string, error) { return "Ann", m.Delete(ctx, id) }

func (memory) Delete(_ context.Context, id string) error {
	if id != "1" {
		return ErrNotFound
	}
	return nil
}

var reader = WithCaller(context.Background(), Caller{Tenant: "acme", Role: "reader"})

func ExampleTimed() {
	seconds := prometheus.NewHistogramVec(prometheus.HistogramOpts{Name: "store_seconds"}, []string{"operation", "tenant", "class"})
	_ = Timed(memory{}, seconds).Delete(reader, "2")
	fmt.Println(seconds.DeleteLabelValues("Store.Delete", "acme", "not_found"), seconds.DeleteLabelValues("Store.Delete", "acme", "ok"))
	// Output: true false
}

func ExampleCounted() {
	var metrics expvar.Map
	store := Counted(memory{}, &metrics)
	_, _ = store.Get(reader, "2")
	name, _ := store.Get(reader, "1")
	fmt.Println(name, metrics.Get("Store.Get.calls"), metrics.Get("Store.Get.errors"))
	// Output: Ann 2 1
}

func ExampleTraced() {
	spans := tracetest.NewSpanRecorder()
	_, _ = Traced(memory{}, sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))).Get(reader, "1")
	span := spans.Ended()[0]
	fmt.Println(span.Name(), span.SpanKind())
	for _, attr := range span.Attributes()[1:] {
		fmt.Println(attr.Key, attr.Value.AsString())
	}
	// Output:
	// store_get client
	// id 1
	// tenant acme
}

func TestLimited(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		store, start := Limited(memory{}), time.Now()
		for _, tenant := range []string{"a", "b", "c", "a"} {
			_ = store.Delete(WithCaller(t.Context(), Caller{Tenant: tenant}), "1")
		}
		if waited := time.Since(start); waited != 100*time.Millisecond {
			t.Errorf("waited %v; only the last call should have", waited)
		}
	})
}

func ExampleGuarded() {
	store := Guarded(memory{})
	fmt.Println(store.Get(reader, "1"))
	fmt.Println(store.Delete(reader, "1"))
	// Output:
	// Ann <nil>
	// denied
}

func ExampleFaulty() {
	store := Faulty(memory{}, func(method string, args []any) bool { return method == "Store.Delete" && args[0] == "13" })
	fmt.Println(store.Delete(reader, "1"), store.Delete(reader, "13"))
	// Output: <nil> injected fault
}

func TestLogged(t *testing.T) {
	var out strings.Builder
	_ = Logged(memory{}).Delete(WithLogger(reader, demo.Logger(&out).With("request", 7)), "1")
	if !strings.HasPrefix(out.String(), "level=INFO msg=Store.Delete request=7 args.id=1") {
		t.Error(out.String())
	}
}

func TestForgiving(t *testing.T) {
	var out strings.Builder
	store := Forgiving(memory{}, demo.Logger(&out))
	_, missing := store.Get(reader, "2")
	if err := store.Delete(reader, "2"); err != nil || missing == nil || !strings.Contains(out.String(), "level=INFO msg=Store.Delete") {
		t.Error(err, missing, out.String())
	}
}

func TestAWrapperByHandNeedsUnwrap(t *testing.T) {
	type opaque struct{ Store }
	var out strings.Builder
	logger := demo.Logger(&out)
	withoutUnwrap := ChainStore(memory{},
		StoreWithLog{Logger: logger, Details: true}.Wrap,
		func(next Store) Store { return opaque{next} },
		StoreWithRateLimit{Limiter: &perTenant{}}.Wrap,
	)
	for _, c := range []struct {
		store      Store
		layers     string
		hasDetails bool
	}{
		{Forgiving(memory{}, logger), "[log recipes.softDeleting ratelimit recipes.memory]", true},
		{withoutUnwrap, "[log recipes.opaque]", false},
	} {
		out.Reset()
		_ = c.store.Delete(reader, "1")
		if layers := fmt.Sprint(StoreLayers(c.store)); layers != c.layers {
			t.Errorf("the layers are %s, want %s", layers, c.layers)
		}
		if hasDetails := strings.Contains(out.String(), " waited="); hasDetails != c.hasDetails {
			t.Errorf("%s logged %s", c.layers, &out)
		}
	}
}

func TestSampled(t *testing.T) {
	var out strings.Builder
	store := Sampled(memory{}, slog.New(slog.NewTextHandler(&out, nil)))
	for range 10_000 {
		_, _ = store.Delete(reader, "1"), store.Delete(reader, "2")
	}
	successes, failures := strings.Count(out.String(), "level=INFO"), strings.Count(out.String(), "level=ERROR")
	if successes < 20 || successes > 300 || failures != 10_000 { // chance would miss that range once in 10^20
		t.Errorf("logged %d successes and %d failures", successes, failures)
	}
}

func (memory) Open(_ context.Context, name string) (io.ReadCloser, error) {
	return io.NopCloser(strings.NewReader(name)), nil
}

func ExampleWeighed() {
	file, _ := Weighed(memory{}, prometheus.ObserverFunc(func(size float64) { fmt.Println(size) })).Open(reader, "report")
	_, _ = io.Copy(io.Discard, file)
	// Output: 6
}
