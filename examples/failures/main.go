// Failures shows an HTTP client whose decorators take a 503 for a failure, and say in one
// log record what they did about it.
package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func newClient(logger *slog.Logger) *http.Client {
	breaker := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{})
	transport := ChainRoundTripper(http.DefaultTransport,
		RoundTripperWithLog{Logger: logger, Details: true}.Wrap,
		RoundTripperWithRetry{Attempts: 3}.Wrap,
		RoundTripperWithBulkhead{Slots: semaphore.NewWeighted(20), MaxWait: time.Second}.Wrap,
		RoundTripperWithBreaker{Breaker: breaker}.Wrap,
	)
	return &http.Client{Transport: transport}
}

func run(out io.Writer) error {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if requests.Add(1) != 2 { // all but the second request fail
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusServiceUnavailable)
		}
	}))
	defer server.Close()

	client := newClient(demo.Logger(out))
	for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodGet, http.MethodGet} {
		request, err := http.NewRequestWithContext(context.Background(), method, server.URL, nil)
		if err != nil {
			return err
		}
		response, err := client.Do(request)
		if err != nil {
			fmt.Fprintln(out, method, "got no response")
			continue
		}
		fmt.Fprintln(out, method, "got", response.Status)
		if err := response.Body.Close(); err != nil {
			return err
		}
	}
	return nil
}
