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

//go:generate go tool decogen --from container/list --type List --only hooks:Push*,hooks:Insert*,hooks:Move*,hooks:Remove,hooks:Init --skip Front,Back
//go:generate go tool decogen --from sync --type Map --skip hooks:Load,Range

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
	show := func(context.Context, string, []slog.Attr) {
		var items []string
		for e := base.Front(); e != nil; e = e.Next() {
			items = append(items, fmt.Sprint(e.Value))
		}
		logger.Info("now", "name", name, "holds", items)
	}
	return ChainList(base, ListWithHooks{After: show}.Wrap, ListWithLog{Logger: logger, Name: name}.Wrap)
}

func watchMap(logger *slog.Logger, name string) MapAPI {
	base := new(sync.Map)
	show := func(context.Context, string, []slog.Attr) {
		items := map[string]string{}
		for key, value := range base.Range {
			items[fmt.Sprint(key)] = fmt.Sprint(value)
		}
		logger.Info("now", "name", name, "holds", items)
	}
	return ChainMap(base, MapWithHooks{After: show}.Wrap, MapWithLog{Logger: logger, Name: name}.Wrap)
}
