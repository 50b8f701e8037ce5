// Tour logs a store's calls and a download, guards it with a hook, also inside
// a transaction, and shows the order of a stack.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func refuseRoot(_ context.Context, id string) error {
	if id == "root" {
		return errors.New("access denied")
	}
	return nil
}

func run(out io.Writer) error {
	ctx, db, logger := context.Background(), &DB{}, demo.Logger(out)

	store := ChainStore(db,
		StoreWithLog{Logger: logger}.Wrap, // outermost: first in, last out
		StoreWithHooks{BeforeGet: refuseRoot}.Wrap,
	)

	fmt.Fprintln(out, "# A success")
	_, _ = store.Get(ctx, "1")

	fmt.Fprintln(out, "\n# Secrets are masked")
	_, _ = store.Login(ctx, "ann", "hunter2")

	fmt.Fprintln(out, "\n# An error")
	_, _ = store.Get(ctx, "2")

	fmt.Fprintln(out, "\n# A panic is logged, and goes on")
	func() {
		defer func() { fmt.Fprintln(out, "recovered:", recover()) }()
		_, _ = store.Get(ctx, "13")
	}()

	fmt.Fprintln(out, "\n# A hook's veto: the database is never called")
	_, _ = store.Get(ctx, "root")

	fmt.Fprintln(out, "\n# The guard holds inside a transaction")
	_ = store.InTx(ctx, func(tx Store) error {
		_, err := tx.Get(ctx, "root")
		return err
	})

	fmt.Fprintln(out, "\n# A download is logged again when it ends")
	if export, err := store.Export(ctx); err == nil {
		_, _ = io.Copy(io.Discard, export)
		_ = export.Close()
	}

	fmt.Fprintln(out, "\n# The order of a stack")
	fmt.Fprintln(out, StoreLayers(store))
	say := func(name string) StoreWithHooks {
		return StoreWithHooks{Around: func(ctx context.Context, _ string, next func(context.Context) error) error {
			fmt.Fprintln(out, name, "in")
			defer fmt.Fprintln(out, name, "out")
			return next(ctx)
		}}
	}
	_, err := ChainStore(db, say("first").Wrap, say("second").Wrap).Get(ctx, "1")
	return err
}
