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
	var feeds Feeds = &feed{left: -1}
	if watch {
		f, feeds = new(FilesWithStats).Wrap(f), new(FeedsWithStats).Wrap(feeds)
	}
	cursor := first(feeds.Scan(context.Background()))
	reader, list, buffer := first(f.Open(context.Background(), "a")), f.List(context.Background()), make([]byte, 8)
	return map[string]func(int){
		"read": func(n int) {
			for range n {
				_, _ = reader.Read(buffer)
			}
		},
		"item": func(n int) {
			for range n {
				_, _ = cursor.Next()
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
	for _, form := range []string{"read", "item", "iterator"} {
		b.Run(form, func(b *testing.B) { versus.Rounds(b, 100_000, steps(true)[form], steps(false)[form]) })
	}
}

// outside returns, for each kind that asks, a call outside a transaction: through a
// target that can meet one, and through one that cannot.
func outside() map[string][2]func() {
	type key int
	ctx, base, breaker := context.Background(), &bank{}, &counter{}
	for depth := range key(3) {
		ctx = context.WithValue(ctx, depth, true)
	}
	calls := func(asks Bank, plain Rates) [2]func() {
		return [2]func(){func() { _, _ = asks.Balance(ctx, "a") }, func() { _, _ = plain.Balance(ctx, "a") }}
	}
	return map[string][2]func(){
		"retry":    calls(BankWithRetry{}.Wrap(base), RatesWithRetry{}.Wrap(base)),
		"cache":    calls(new(BankWithCache).Wrap(base), new(RatesWithCache).Wrap(base)),
		"fallback": calls(BankWithFallback{Fallback: base}.Wrap(base), RatesWithFallback{Fallback: base}.Wrap(base)),
		"pool":     calls(BankWithPool{Others: []Bank{base}}.Wrap(base), RatesWithPool{Others: []Rates{base}}.Wrap(base)),
		"breaker":  calls(BankWithBreaker{Breaker: breaker}.Wrap(base), RatesWithBreaker{Breaker: breaker}.Wrap(base)),
		"lock":     calls(BankWithLock{}.Wrap(base), RatesWithLock{}.Wrap(base)),
	}
}

// BenchmarkOutside has the target that meets no transaction in place of a hand-written wrapper.
func BenchmarkOutside(b *testing.B) {
	for kind, calls := range outside() {
		b.Run(kind, func(b *testing.B) { versus.Run(b, 20_000, calls[0], calls[1]) })
	}
}
