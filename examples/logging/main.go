// Logging shows which values reach a log: by default, with --keys and --show,
// and with --values all.
package main

import (
	"context"
	"fmt"
	"io"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx, db, logger := context.Background(), DB{}, demo.Logger(out)

	fmt.Fprintln(out, "# By default, IDs and errors")
	store := StoreWithLog{Logger: logger}.Wrap(db)
	_, _ = store.Get(ctx, "1")
	_, _ = store.Get(ctx, "2")
	_, _ = store.Login(ctx, "ann@example.com", "hunter2")

	fmt.Fprintln(out, "\n# More, with --keys and --show")
	articles := ArticlesWithLog{Logger: logger}.Wrap(db)
	_, _ = articles.BySlug(ctx, "hello")
	_, _ = articles.Search(ctx, Query{AuthorID: "1", Language: "en"}, "hello", 10)

	fmt.Fprintln(out, "\n# All that is not masked, with --values all")
	signups := SignupsWithLog{Logger: logger}.Wrap(db)
	return signups.Register(ctx, User{ID: "2", Name: "Bob", Email: "bob@example.com", Password: "hunter2"})
}
