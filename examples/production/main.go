// Production logs only what identifies, and retries only what is safe to repeat.
package main

import (
	"context"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx, db, logger := context.Background(), DB{}, demo.Logger(out)
	store := ChainStore(db, StoreWithRetry{}.Wrap, StoreWithLog{Logger: logger}.Wrap) // the first is outermost
	_, _ = store.Get(ctx, "1")
	_, _ = store.Get(ctx, "2")
	_ = store.Create(ctx, &User{ID: "3", Email: "bob@example.com", Password: "hunter2"})
	return nil
}
