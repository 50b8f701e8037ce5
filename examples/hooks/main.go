// Hooks runs functions before each call and on each error, refuses a call, and
// changes an argument.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx, db := context.Background(), DB{}

	fmt.Fprintln(out, "# Hooks for every method")
	store := StoreWithHooks{
		Before: func(ctx context.Context, method string, args []slog.Attr) error {
			fmt.Fprintln(out, "calling", method, args)
			return nil // an error would stop the call
		},
		OnError: func(ctx context.Context, method string, err error) {
			fmt.Fprintln(out, method, "failed:", err)
		},
	}.Wrap(db)
	_, _ = store.Get(ctx, "1")
	_, _ = store.Get(ctx, "2")

	fmt.Fprintln(out, "\n# A hook that refuses a call")
	guarded := StoreWithHooks{
		BeforeGet: func(ctx context.Context, id string) error {
			if id == "root" {
				return errors.New("access denied")
			}
			return nil
		},
	}.Wrap(db)
	user, err := guarded.Get(ctx, "root")
	fmt.Fprintln(out, user, err)

	fmt.Fprintln(out, "\n# A hook that changes an argument")
	trimming := StoreWithHooks{
		AroundGet: func(next func(context.Context, string) (*User, error), ctx context.Context, id string) (*User, error) {
			return next(ctx, strings.TrimSpace(id))
		},
	}.Wrap(db)
	user, err = trimming.Get(ctx, " 1 ")
	fmt.Fprintln(out, user, err)
	return nil
}
