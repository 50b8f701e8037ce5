// Requests writes one record for a request, and prints the calls of one that fails.
// It also logs a failure as an error only once, and reports a call that hangs.
package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"time"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/support/deco"
)

func main() { demo.Main(run) }

func observed(next http.Handler, logger *slog.Logger, trees io.Writer) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		ctx, calls := deco.Collect(r.Context())
		next.ServeHTTP(w, r.WithContext(ctx))

		logger.Info("request", "path", r.URL.Path, "calls", calls)
		if time.Since(start) > time.Second || hasFailure(calls) {
			fmt.Fprint(trees, calls)
		}
	})
}

func hasFailure(calls *deco.Calls) bool {
	return slices.ContainsFunc(calls.Snapshot(), func(call deco.Call) bool {
		return call.Outcome == deco.Failed || call.Outcome == deco.Panicked
	})
}

func newCheckout(stack deco.Stack, cartSize int) Checkout {
	return CheckoutWithStack(stack).Wrap(checkout{
		users:    UsersWithStack(stack).Wrap(userDB{cartSize}),
		products: ProductsWithStack(stack).Wrap(productDB{}),
		orders:   OrdersWithStack(stack).Wrap(orderDB{latency: 20 * time.Millisecond}),
	})
}

func run(out io.Writer) error {
	ctx, logger := context.Background(), demo.Logger(out)

	fmt.Fprintln(out, "# The summary and the tree of a request")
	quiet := deco.Stack{deco.Log{Logger: slog.New(slog.DiscardHandler)}}
	service := newCheckout(quiet, 50)
	place := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if err := service.Place(r.Context(), 7); err != nil {
			w.WriteHeader(http.StatusInternalServerError)
		}
	})
	observed(place, logger, out).ServeHTTP(httptest.NewRecorder(), httptest.NewRequestWithContext(ctx, http.MethodPost, "/orders", nil))

	fmt.Fprintln(out, "\n# Each failure once")
	stack := deco.Stack{deco.Log{Logger: logger, ErrorsOnce: true}}
	_ = newCheckout(stack, 0).Place(ctx, 7)

	fmt.Fprintln(out, "\n# A call that hangs")
	stack = deco.Stack{deco.Log{Logger: logger, Stuck: 500 * time.Millisecond}}
	_ = OrdersWithStack(stack).Wrap(orderDB{latency: 800 * time.Millisecond}).Create(ctx, 7)
	return nil
}
