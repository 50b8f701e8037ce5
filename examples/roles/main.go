// Roles counts the attempts that retry makes of each method, with guessed roles
// and with declared ones.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cenkalti/backoff/v5"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	noWait := func() backoff.BackOff { return &backoff.ZeroBackOff{} }

	guessed := down{}
	callEach(OrdersWithRetry{BackOff: noWait}.Wrap(guessed))
	fmt.Fprintln(out, "attempts with guessed roles: ", guessed)

	declared := down{}
	callEach(DeclaredOrdersWithRetry{BackOff: noWait}.Wrap(declared))
	fmt.Fprintln(out, "attempts with declared roles:", declared)
	return nil
}

func callEach(orders Orders) {
	ctx := context.Background()
	_, _ = orders.Get(ctx, "1")
	_ = orders.Create(ctx, &Order{ID: "2"})
	_, _ = orders.Invoice(ctx, "1")
}

// down fails every call, and counts them by method.
type down map[string]int

func (d down) fail(method string) error {
	d[method]++
	return errors.New("connection reset")
}

func (d down) Get(context.Context, string) (*Order, error)       { return nil, d.fail("Get") }
func (d down) Create(context.Context, *Order) error              { return d.fail("Create") }
func (d down) Invoice(context.Context, string) (*Invoice, error) { return nil, d.fail("Invoice") }
