// Tapes records the calls of one implementation, and finds where its rewrite differs.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

//go:generate go tool decogen --with record
type Prices interface {
	Quote(ctx context.Context, item string, count int) (cents int, err error)
}

// prices gives a discount from some count on.
type prices struct{ discountFrom int }

func (p prices) Quote(_ context.Context, item string, count int) (int, error) {
	switch {
	case item != "tea":
		return 0, errors.New("no such item")
	case count >= p.discountFrom:
		return count * 90, nil
	}
	return count * 100, nil
}

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx := context.Background()
	old, rewrite := prices{discountFrom: 10}, prices{discountFrom: 11}

	var tape bytes.Buffer // or a file
	recorded := PricesWithRecord{Out: &tape}.Wrap(old)
	_, _ = recorded.Quote(ctx, "tea", 2)
	_, _ = recorded.Quote(ctx, "milk", 1)
	_, _ = recorded.Quote(ctx, "tea", 10)
	fmt.Fprintln(out, &tape)

	err := ReplayPrices(ctx, &tape, rewrite)
	fmt.Fprintln(out, err)
	return nil
}
