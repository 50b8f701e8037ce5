package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"go.opentelemetry.io/otel"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"github.com/decogen/decogen/examples/internal/demo"
)

// The service runs on fake time, so the breaker cools off at once, while its
// calls to the upstream are real requests on loopback.
func TestFailureAndRecovery(t *testing.T) {
	var failures, requests atomic.Int32
	upstream := httptest.NewUnstartedServer(flaky(func() bool {
		requests.Add(1)
		return failures.Add(-1) >= 0
	}))
	upstream.Config.SetKeepAlivesEnabled(false) // an idle connection would stop the fake clock
	upstream.Start()
	defer upstream.Close()
	spans := tracetest.NewInMemoryExporter()
	otel.SetTracerProvider(sdktrace.NewTracerProvider(sdktrace.WithSyncer(spans)))

	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		service := newService(upstream.URL, demo.Logger(&log))
		get := func(path, token string) *httptest.ResponseRecorder {
			request, response := httptest.NewRequest(http.MethodGet, path, nil), httptest.NewRecorder()
			request.Header.Set("Authorization", "Bearer "+token)
			service.ServeHTTP(response, request)
			return response
		}
		steps := []struct {
			what, sku, token string
			wait             time.Duration
			failures         int32 // that the upstream has in store
			status           int
			requests         int32 // that reach it
		}{
			{"a success", "A1", "demo", 0, 0, 200, 1},
			{"a hit", "A1", "demo", 0, 0, 200, 0},
			{"a stranger, kept from the cache", "A1", "other", 0, 0, 401, 0},
			{"a bad argument", "nonsense", "demo", 0, 0, 400, 0},
			{"an answer that is not retried", "B1", "demo", 0, 0, 404, 1},
			{"a hiccup", "A2", "demo", 0, 2, 200, 3},
			{"an outage", "A3", "demo", 0, 99, 502, 3},
			{"the failures that trip the breaker", "A3", "demo", 0, 99, 502, 3},
			{"an open breaker", "A3", "demo", 0, 99, 503, 0},
			{"a hit during the outage", "A1", "demo", 0, 99, 200, 0},
			{"recovery", "A3", "demo", coolOff + 1, 0, 200, 1},
		}
		for _, step := range steps {
			time.Sleep(step.wait)
			failures.Store(step.failures)
			response := get("/products/"+step.sku, step.token)
			if n := requests.Swap(0); response.Code != step.status || n != step.requests {
				t.Errorf("%s: status %d after %d requests: %s", step.what, response.Code, n, response.Body)
			}
		}

		if want, _ := os.ReadFile("log.txt"); log.String() != string(want) {
			t.Errorf("the log is not log.txt:\n%s", &log)
		}
		metrics := get("/metrics", "").Body.String()
		if !strings.Contains(metrics, `decogen_call_duration_seconds_count{interface="Catalog",method="Product",name="",outcome="error"} 3`) {
			t.Errorf("the metrics:\n%s", metrics)
		}
		if errors := strings.Count(log.String(), "level=ERROR"); errors != 3 || len(spans.GetSpans()) != len(steps) {
			t.Errorf("%d spans, and the log:\n%s", len(spans.GetSpans()), &log)
		}
	})
}

func TestOnLoopback(t *testing.T) {
	upstream := httptest.NewServer(flaky(func() bool { return false }))
	defer upstream.Close()
	server := httptest.NewServer(newService(upstream.URL, demo.Logger(t.Output())))
	defer server.Close()
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"/products/A1", nil)
	request.Header.Set("Authorization", "Bearer demo")
	response, err := server.Client().Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Error(response.Status)
	}
}
