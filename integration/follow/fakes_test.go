package follow_test

import (
	"context"
	"errors"
	"io"
	"iter"
	"log/slog"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	. "github.com/decogen/decogen/integration/follow"
)

var errBroken = errors.New("broken")

// memory holds one value. The key "bad" fails, and "panic" panics.
type memory struct {
	value string
	calls int
}

func (m *memory) Get(_ context.Context, key string) (string, error) {
	if m.calls++; key == "panic" {
		panic(key)
	} else if key == "bad" {
		return "", errBroken
	}
	return m.value, nil
}

func (m *memory) Put(ctx context.Context, key, value string) error {
	_, err := m.Get(ctx, key)
	if err == nil {
		m.value = value
	}
	return err
}

func (m *memory) With(tenant string) Store {
	if tenant == "" {
		return nil
	}
	return m
}

func (m *memory) InTx(ctx context.Context, fn func(Store) error) error {
	inner := &memory{value: m.value}
	err := fn(inner)
	if m.calls += inner.calls; err == nil {
		m.value = inner.value
	}
	return err
}

func (m *memory) Batch(ctx context.Context, steps ...func(Store) error) error {
	return m.InTx(ctx, func(s Store) (err error) {
		for _, step := range steps {
			err = errors.Join(err, step(s))
		}
		return err
	})
}

func (m *memory) Begin(context.Context) (Tx, error) { return &tx{memory{value: m.value}, m}, nil }

func (m *memory) CopyTo(ctx context.Context, to Store) error { return to.Put(ctx, "k", m.value) }

func (m *memory) Owns(given Tx) bool {
	own, ok := given.(*tx)
	return ok && own.of == m
}

type tx struct {
	memory
	of *memory
}

func (t *tx) Commit() error {
	if t.of.calls += t.calls; t.value == "conflict" {
		return errBroken
	}
	t.of.value = t.value
	return nil
}

func (*tx) Rollback() error { return nil }

// files returns the streams that it is given, and keeps the last context.
type files struct {
	ctx    context.Context
	reader io.ReadCloser
	writer io.WriteCloser
	list   iter.Seq2[string, error]
	rows   pgx.Rows
}

func (f *files) Open(ctx context.Context, _ string) (io.ReadCloser, error) {
	f.ctx = ctx
	return f.reader, nil
}
func (f *files) Create(context.Context, string) (io.WriteCloser, error) { return f.writer, nil }
func (f *files) List(context.Context) iter.Seq2[string, error]          { return f.list }
func (f *files) Query(context.Context) (pgx.Rows, error)                { return f.rows, nil }

// A journal holds log records, without their times and stacks.
type journal struct {
	mu    sync.Mutex
	lines []string
}

func (j *journal) Write(p []byte) (int, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.lines = append(j.lines, strings.TrimSpace(string(p)))
	return len(p), nil
}

func (j *journal) logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(j, &slog.HandlerOptions{ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
		if attr.Key == "time" || attr.Key == "duration" || attr.Key == "stack" {
			return slog.Attr{}
		}
		return attr
	}}))
}

// of returns the records whose message has part.
func (j *journal) of(part string) (lines []string) {
	for _, line := range j.lines {
		if strings.Contains(strings.Fields(line)[1], part) {
			lines = append(lines, line)
		}
	}
	return lines
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func is(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got error %v, want %v", err, want)
	}
}

func first[T any](value T, _ error) T   { return value }
func errOf[T any](_ T, err error) error { return err }

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}
