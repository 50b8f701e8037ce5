// Quickstart is the example in the README. It logs each call to a store, and
// runs a hook before each Delete.
package main

import (
	"context"
	"errors"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

// protectAdmin runs before each Delete. An error from it stops the call.
func protectAdmin(_ context.Context, id string) error {
	if id == "admin" {
		return errors.New("the admin cannot be deleted")
	}
	return nil
}

func run(out io.Writer) error {
	ctx, db, logger := context.Background(), DB{}, demo.Logger(out)

	store := ChainStore(db, // db is your own implementation of Store
		StoreWithLog{Logger: logger}.Wrap,
		StoreWithHooks{BeforeDelete: protectAdmin}.Wrap, // an error from the hook stops the call
	)

	_, _ = store.Get(ctx, "1")
	_ = store.Delete(ctx, "1")
	_ = store.Delete(ctx, "admin")
	return nil
}
