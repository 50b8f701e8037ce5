package stacks_test

import (
	"context"
	"io"
	"log/slog"
	"testing"
	"time"

	"github.com/decogen/decogen/integration/internal/decogen/deco"
	"github.com/decogen/decogen/integration/internal/versus"
	. "github.com/decogen/decogen/integration/stacks"
)

// quick succeeds at once.
type quick struct{ Store }

var ann = &User{ID: 7}

func (quick) Get(context.Context, Key) (*User, error) { return ann, nil }

// handHooks builds the same Call as the hooks kind, for the same hooks.
type handHooks struct {
	Store
	enter func(context.Context, deco.Call) error
	exit  func(context.Context, deco.Call)
}

var getMethod = deco.Method{Label: "Store.Get", Package: here, Interface: "Store", Name: "Get", Role: "read", ReadOnly: true}

func (h *handHooks) Get(ctx context.Context, id Key) (user *User, err error) {
	call := deco.Call{Method: getMethod, Args: []slog.Attr{slog.Int("id", int(id))}, Start: time.Now()}
	outcome := deco.Panicked
	defer func() {
		call.Outcome, call.Err, call.Duration = outcome, err, time.Since(call.Start)
		h.exit(ctx, call)
	}()
	if err = h.enter(ctx, call); err != nil {
		outcome = deco.Refused
		return nil, err
	}
	if user, err = h.Store.Get(ctx, id); user != nil {
		call.Results = []slog.Attr{slog.GroupAttrs("user", slog.Int("ID", user.ID))}
	}
	outcome = outcomeOf(false, nil, err)
	return user, err
}

// A match is two ways to make n calls. The first is measured against the second.
type match struct {
	name          string
	first, second func(n int)
	moreAllocs    float64 // that the first may make in each call
}

func calling(store Store) func(n int) {
	return func(n int) {
		for range n {
			_, _ = store.Get(context.Background(), 1000)
		}
	}
}

// callsPerRequest is how many calls collecting makes in each request.
const callsPerRequest = 20

func collecting(store Store) func(n int) {
	return func(n int) {
		for range n / callsPerRequest {
			ctx, _ := deco.Collect(context.Background())
			for range callsPerRequest {
				_, _ = store.Get(ctx, 1000)
			}
		}
	}
}

func matches() []match {
	enter, exit := func(context.Context, deco.Call) error { return nil }, func(context.Context, deco.Call) {}
	on := slog.New(slog.NewJSONHandler(io.Discard, nil))
	off := slog.New(slog.NewJSONHandler(io.Discard, &slog.HandlerOptions{Level: slog.LevelWarn}))
	stack := StoreWithStack{
		deco.Log{Logger: off}, deco.Hooks{Enter: enter, Exit: exit}, deco.Retry{Retryable: deco.Transient}, deco.Timeout{Timeout: time.Minute},
	}
	chain := ChainStore(quick{},
		StoreWithLog{Logger: off}.Wrap, StoreWithHooks{Enter: enter, Exit: exit}.Wrap,
		StoreWithRetry{Retryable: deco.Transient}.Wrap, StoreWithTimeout{Timeout: time.Minute}.Wrap,
	)
	hooks := StoreWithHooks{Enter: enter, Exit: exit}.Wrap(quick{})
	return []match{
		{"stack-to-chain", calling(stack.Wrap(quick{})), calling(chain), 0},
		{"enter-exit", calling(hooks), calling(&handHooks{quick{}, enter, exit}), 0},
		{"collected-to-logged", collecting(StoreWithLog{Logger: off}.Wrap(quick{})), calling(StoreWithLog{Logger: on}.Wrap(quick{})), 3},
	}
}

func BenchmarkStacks(b *testing.B) {
	for _, m := range matches() {
		b.Run(m.name, func(b *testing.B) { versus.Rounds(b, 2_000, m.first, m.second) })
	}
}
