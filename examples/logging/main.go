// Logging shows which values reach a log: by default, with --keys and --show,
// and with --values all. It also adds a request's ID, and logs only slow or failed calls.
package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

type requestKey struct{}

func requestID(ctx context.Context) []slog.Attr {
	if id, ok := ctx.Value(requestKey{}).(string); ok {
		return []slog.Attr{slog.String("request", id)}
	}
	return nil
}

func run(out io.Writer) error {
	ctx, db, logger := context.Background(), DB{Latency: time.Millisecond}, demo.Logger(out)

	fmt.Fprintln(out, "# By default, IDs and errors")
	store := StoreWithLog{Logger: logger}.Wrap(db)
	_, _ = store.Get(ctx, "1")
	_, _ = store.Get(ctx, "2")
	_, _ = store.Login(ctx, "ann@example.com", "hunter2")

	fmt.Fprintln(out, "\n# A request's ID")
	store = StoreWithLog{Logger: logger, Attrs: requestID}.Wrap(db)
	_, _ = store.Get(context.WithValue(ctx, requestKey{}, "f3a9"), "1")

	fmt.Fprintln(out, "\n# Only slow or failed calls")
	for _, db := range []DB{db, {Latency: 300 * time.Millisecond}} {
		store = StoreWithLog{Logger: logger, Level: slog.LevelDebug, Slow: 200 * time.Millisecond}.Wrap(db)
		_, _ = store.Get(ctx, "1")
	}
	store = StoreWithLog{Logger: logger, Level: slog.LevelDebug}.Wrap(db)
	_, _ = store.Login(ctx, "ann@example.com", "hunter2")

	fmt.Fprintln(out, "\n# More, with --keys and --show")
	articles := ArticlesWithLog{Logger: logger}.Wrap(db)
	_, _ = articles.BySlug(ctx, "hello")
	_, _ = articles.Search(ctx, Query{AuthorID: "1", Language: "en"}, "hello", 10)

	fmt.Fprintln(out, "\n# All that is not masked, with --values all")
	signups := SignupsWithLog{Logger: logger}.Wrap(db)
	return signups.Register(ctx, User{ID: "2", Name: "Bob", Email: "bob@example.com", Password: "hunter2"})
}
