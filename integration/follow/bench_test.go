package follow_test

import (
	"context"
	"io"
	"log/slog"
	"testing"

	"github.com/prometheus/client_golang/prometheus"

	. "github.com/decogen/decogen/integration/follow"
	"github.com/decogen/decogen/integration/internal/versus"
)

// handed is a hand-written wrapper that wraps what With returns, once it has
// made the call through a decorator that does not follow. So the two sides
// differ only in the following.
type handed struct {
	Store
	observed Flat
}

func (h *handed) With(tenant string) Store {
	next := h.observed.With(tenant)
	if next == nil {
		return nil
	}
	return &handed{next, h.observed}
}

type pair struct {
	name            string
	generated, hand Store
}

func pairs() []pair {
	base, off := &memory{}, slog.New(slog.DiscardHandler)
	by := func(wrap func(Flat) Flat) Store { return &handed{base, wrap(base)} }
	return []pair{
		{"recover", StoreWithRecover{}.Wrap(base), &handed{base, base}},
		{"log-off", StoreWithLog{Logger: off}.Wrap(base), by(FlatWithLog{Logger: off}.Wrap)},
		{"otel", StoreWithOTel{}.Wrap(base), by(FlatWithOTel{}.Wrap)},
		{"prometheus", StoreWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap(base), by(FlatWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap)},
	}
}

func BenchmarkFollow(b *testing.B) {
	for _, p := range pairs() {
		b.Run(p.name, func(b *testing.B) {
			versus.Run(b, 20_000, func() { p.generated.With("a") }, func() { p.hand.With("a") })
		})
	}
}

type endless struct{ io.Closer }

func (endless) Read(p []byte) (int, error) { return len(p), nil }

// steps returns a function for each form of stream that takes n steps of it,
// watched or not.
func steps(watch bool) map[string]func(n int) {
	var f Files = &files{reader: endless{}, list: func(yield func(string, error) bool) {
		for yield("a", nil) {
		}
	}}
	if watch {
		f = new(FilesWithStats).Wrap(f)
	}
	reader, list, buffer := first(f.Open(context.Background(), "a")), f.List(context.Background()), make([]byte, 8)
	return map[string]func(int){
		"read": func(n int) {
			for range n {
				_, _ = reader.Read(buffer)
			}
		},
		"iterator": func(n int) {
			for _, err := range list {
				if n--; n == 0 || err != nil {
					break
				}
			}
		},
	}
}

// BenchmarkStep has the bare stream in place of a hand-written wrapper.
func BenchmarkStep(b *testing.B) {
	for _, form := range []string{"read", "iterator"} {
		b.Run(form, func(b *testing.B) { versus.Rounds(b, 100_000, steps(true)[form], steps(false)[form]) })
	}
}
