// Quickstart is the example in the README. It gives two interfaces one stack, logs
// their calls, and prints those of one request as a tree.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
	"github.com/decogen/decogen/support/deco"
)

func main() { demo.Main(run) }

type userKey struct{}

// authorize lets anyone read, and only a user who is signed in do anything else.
func authorize(ctx context.Context, call deco.Call) error {
	if !call.Method.ReadOnly && ctx.Value(userKey{}) == nil {
		return errors.New("sign in first")
	}
	return nil
}

func run(out io.Writer) error {
	ctx, logger := context.WithValue(context.Background(), userKey{}, "ann"), demo.Logger(out)

	stack := deco.Stack{
		deco.Log{Logger: logger, ErrorsOnce: true},
		deco.Hooks{Enter: authorize}, // a function of yours, whose error refuses the call
	}
	stock := StockServiceWithStack(stack).Wrap(Warehouse{})
	orders := OrderServiceWithStack(stack).Wrap(Checkout{Stock: stock})

	ctx, calls := deco.Collect(ctx) // gathers the calls of one request
	if err := orders.Place(ctx, Order{ID: 7, Email: "ann@example.com", ProductIDs: []int{1, 2, 3}}); err != nil {
		fmt.Fprint(out, "\n", calls)
	}
	return nil
}
