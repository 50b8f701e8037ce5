// Service is an HTTP API over a flaky upstream. All that makes it robust and
// observable is stacked in newService:
//
//	curl -H 'Authorization: Bearer demo' http://127.0.0.1:8080/products/A1
//	curl http://127.0.0.1:8080/metrics
package main

import (
	"flag"
	"fmt"
	"log"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:8080", "the `address` to listen on")
	flag.Parse()
	upstream := httptest.NewServer(flaky(func() bool { return rand.N(3) == 0 }))
	slog.Info("listening", "address", *listen)
	server := &http.Server{Addr: *listen, Handler: newService(upstream.URL, slog.Default()), ReadHeaderTimeout: time.Minute}
	log.Fatal(server.ListenAndServe())
}

// flaky is the upstream. It knows the products whose SKU starts with A.
func flaky(down func() bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch sku := r.URL.Path[1:]; {
		case down():
			w.WriteHeader(http.StatusInternalServerError)
		case sku == "" || sku[0] != 'A':
			w.WriteHeader(http.StatusNotFound)
		default:
			fmt.Fprintf(w, `{"sku":%q,"cents":%d}`, sku, 100*len(sku))
		}
	}
}

const coolOff = 5 * time.Second

func newService(upstream string, logger *slog.Logger) http.Handler {
	registry := prometheus.NewRegistry()
	cache := &CatalogWithCache{TTL: time.Minute}
	waits := func() backoff.BackOff { return backoff.NewConstantBackOff(50 * time.Millisecond) }
	breaker := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{Timeout: coolOff})

	catalog := ChainCatalog(client{upstream},
		CatalogWithRecover{}.Wrap,
		CatalogWithOTel{Expected: callersFault, Details: true}.Wrap,
		CatalogWithPrometheus{Registerer: registry, Expected: callersFault}.Wrap,
		CatalogWithLog{Logger: logger, Expected: callersFault, Details: true}.Wrap,
		CatalogWithHooks{BeforeProduct: authorise}.Wrap,
		CatalogWithValidate{}.Wrap,
		cache.Wrap,
		CatalogWithRetry{BackOff: waits}.Wrap,
		CatalogWithRateLimit{Limiter: rate.NewLimiter(100, 10)}.Wrap,
		CatalogWithBulkhead{Slots: semaphore.NewWeighted(20), MaxWait: time.Second}.Wrap,
		CatalogWithBreaker{Breaker: breaker}.Wrap,
		CatalogWithTimeout{Timeout: time.Second}.Wrap,
	)

	mux := http.NewServeMux()
	mux.Handle("GET /products/{sku}", productHandler(catalog))
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	return mux
}
