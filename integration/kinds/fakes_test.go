package kinds_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	. "github.com/decogen/decogen/integration/kinds"
)

var (
	errBroken = errors.New("broken")
	errVeto   = errors.New("vetoed")
	ann       = &User{Name: "Ann", Email: "ann@example.com", Password: "hunter2"}
)

// fake is a Store that counts its calls. By default each succeeds.
type fake struct {
	calls atomic.Int64
	get   func(ctx context.Context, id string) (*User, error)
	len   func() int
}

func (f *fake) Get(ctx context.Context, id string) (*User, error) {
	f.calls.Add(1)
	if f.get != nil {
		return f.get(ctx, id)
	}
	return ann, nil
}

func (f *fake) Put(context.Context, *User) error {
	f.calls.Add(1)
	return nil
}

func (f *fake) Len() int {
	f.calls.Add(1)
	if f.len != nil {
		return f.len()
	}
	return 7
}

func (f *fake) Check(n int) (int, *Fault) {
	f.calls.Add(1)
	if n < 0 {
		return n, &Fault{}
	}
	return n, nil
}

func getter(get func(ctx context.Context, id string) (*User, error)) *fake { return &fake{get: get} }

func failing(err error) *fake {
	return getter(func(context.Context, string) (*User, error) { return nil, err })
}

// moody succeeds, fails or panics as the id says.
func moody() *fake {
	return getter(func(_ context.Context, id string) (*User, error) {
		switch id {
		case "error":
			return nil, errBroken
		case "panic":
			explode(errBroken)
		}
		return ann, nil
	})
}

//go:noinline
func explode(value any) { panic(value) }

// panicOf returns what f panics with, or nil.
func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

// everyOutcome makes a call of each outcome on a store that wraps moody.
func everyOutcome(t *testing.T, store Store) {
	t.Helper()
	for _, id := range []string{"ok", "error", "panic"} {
		panicOf(func() { _, _ = store.Get(t.Context(), id) })
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func is(t *testing.T, err error, causes ...error) {
	t.Helper()
	for _, cause := range causes {
		if !errors.Is(err, cause) {
			t.Errorf("got error %v, want %v", err, cause)
		}
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in %.2000s", part, text)
		}
	}
}

func lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("found %q in %.2000s", part, text)
		}
	}
}

func errOf[T any](_ T, err error) error { return err }

// A journal collects JSON log records.
type journal struct{ bytes.Buffer }

func (j *journal) logger(level slog.Level) *slog.Logger {
	return slog.New(slog.NewJSONHandler(j, &slog.HandlerOptions{Level: level, AddSource: true}))
}

type entry struct {
	Level, Msg, Name, Error, Stack string
	Args, Results, Panic           json.RawMessage
	Duration                       *int64
	Source                         struct{ Function string }
}

func (j *journal) entries(t *testing.T) (entries []entry) {
	t.Helper()
	for line := range strings.Lines(j.String()) {
		var e entry
		is(t, json.Unmarshal([]byte(line), &e), nil)
		entries = append(entries, e)
	}
	return entries
}

// together runs f in n goroutines, and waits for them.
func together(n int, f func(i int)) {
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() { f(i) })
	}
	group.Wait()
}
