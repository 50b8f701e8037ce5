// Watch logs what is done to a list and a map, and what they hold afterwards.
// Only the lines that create them differ from unwatched code.
package main

import (
	"container/list"
	"context"
	"fmt"
	"io"
	"log/slog"
	"sync"

	"github.com/decogen/decogen/examples/internal/demo"
)

//go:generate go tool decogen --from container/list --type List --with log,intercept --skip Front,Back,intercept:Len --values all
//go:generate go tool decogen --from sync --type Map --with log,intercept --skip intercept:Load,Range --values all

func main() { demo.Main(run) }

func run(out io.Writer) error {
	logger := demo.Logger(out)

	queue := watchList(logger, "queue") // was list.New()
	queue.PushBack("wash")
	queue.PushFront("soak")
	queue.Remove(queue.Back())

	stock := watchMap(logger, "stock") // was new(sync.Map)
	stock.Store("apples", 3)
	stock.LoadOrStore("pears", 5)
	stock.Load("apples")
	stock.Delete("apples")
	return nil
}

func watchList(logger *slog.Logger, name string) ListAPI {
	base := list.New()
	show := after(func() {
		var items []string
		for e := base.Front(); e != nil; e = e.Next() {
			items = append(items, fmt.Sprint(e.Value))
		}
		logger.Info("now", "name", name, "holds", items)
	})
	return ChainList(base, ListWithIntercept{Func: show}.Wrap, ListWithLog{Logger: logger, Name: name}.Wrap)
}

func watchMap(logger *slog.Logger, name string) MapAPI {
	base := new(sync.Map)
	show := after(func() {
		items := map[string]string{}
		for key, value := range base.Range {
			items[fmt.Sprint(key)] = fmt.Sprint(value)
		}
		logger.Info("now", "name", name, "holds", items)
	})
	return ChainMap(base, MapWithIntercept{Func: show}.Wrap, MapWithLog{Logger: logger, Name: name}.Wrap)
}

// after returns an interceptor that runs show after each call.
func after(show func()) func(context.Context, string, []any, func(context.Context) ([]any, error)) error {
	return func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
		defer show()
		_, err := next(ctx)
		return err
	}
}
