// Shop is a small HTTP application, with five interfaces in two packages. One stack logs, checks,
// audits, retries and limits the calls of them all. Start it, and try:
//
//	curl localhost:8080/products
//	curl localhost:8080/orders -H 'Authorization: token-of-bob' -d '[1, 1, 2]'
//	curl localhost:8080/orders -H 'Authorization: token-of-bob' -d '[1, 2, 3]'   # fails, and prints its tree
//	curl localhost:8080/products/1 -X DELETE                                    # is refused
package main

import (
	"context"
	"database/sql"
	"io"
	"log"
	"log/slog"
	"net/http"
	"os"
	"time"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/examples/shop/checkout"
	"github.com/decogen/decogen/examples/shop/store"
	"github.com/decogen/decogen/support/deco"
)

func main() {
	db, err := store.Open(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	logger := demo.Logger(os.Stdout)
	shop := newShop(db, config{logger: logger, auditLog: logger, trees: os.Stdout, slow: 100 * time.Millisecond})
	server := &http.Server{Addr: "127.0.0.1:8080", Handler: shop, ReadHeaderTimeout: time.Minute}
	logger.Info("listening", "address", server.Addr)
	log.Fatal(server.ListenAndServe())
}

type config struct {
	logger, auditLog *slog.Logger
	trees            io.Writer     // gets the calls of a request that fails or is slow
	slow             time.Duration // for a call, and for a request
}

func newShop(db *sql.DB, c config) http.Handler {
	stack := deco.Stack{
		deco.Log{Logger: c.logger, Attrs: requestID, Slow: c.slow, ErrorsOnce: true, Expected: isForbidden},
		deco.Hooks{Enter: authorize, Exit: auditTo(c.auditLog)},
		deco.Retry{Retryable: deco.Transient, SkipRetried: true},
		deco.Timeout{Timeout: 2 * time.Second},
	}
	users := store.UserStoreWithStack(stack).Wrap(store.Users{DB: db})
	products := store.ProductStoreWithStack(stack).Wrap(store.Products{DB: db})
	orders := store.OrderStoreWithStack(stack).Wrap(store.Orders{DB: db})
	payments := checkout.PaymentServiceWithStack(stack).Wrap(checkout.Bank{Latency: 2 * time.Millisecond})
	service := checkout.OrderServiceWithStack(stack).Wrap(checkout.Checkout{Products: products, Orders: orders, Payments: payments})

	return c.observed(authenticated(users, newAPI(products, service)))
}
