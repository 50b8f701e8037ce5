package recipes

import (
	"context"
	"log/slog"
)

// FixedTypes is a handler that gives each key of decogen's records one JSON type.
type FixedTypes struct{ slog.Handler }

func (h FixedTypes) Handle(ctx context.Context, record slog.Record) error {
	fixed := slog.NewRecord(record.Time, record.Level, record.Message, record.PC)
	record.Attrs(func(attr slog.Attr) bool {
		switch attr.Key {
		case "args", "results":
			attr = slog.Any(attr.Key, flatten("", attr.Value))
		case "error", "panic": // under --values all, these may be objects too
			attr = slog.String(attr.Key, attr.Value.Resolve().String())
		}
		fixed.AddAttrs(attr)
		return true
	})
	return h.Handler.Handle(ctx, fixed)
}

func (h FixedTypes) WithAttrs(attrs []slog.Attr) slog.Handler {
	return FixedTypes{h.Handler.WithAttrs(attrs)}
}

func (h FixedTypes) WithGroup(name string) slog.Handler {
	return FixedTypes{h.Handler.WithGroup(name)}
}

// flatten lists what is in value, as strings such as "order.ID=7".
func flatten(path string, value slog.Value) (pairs []string) {
	if value = value.Resolve(); value.Kind() != slog.KindGroup {
		return []string{path + "=" + value.String()}
	}
	if path != "" {
		path += "."
	}
	for _, attr := range value.Group() {
		pairs = append(pairs, flatten(path+attr.Key, attr.Value)...)
	}
	return pairs
}
