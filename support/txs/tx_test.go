package txs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"testing"
)

const store, other = "example.com/app.Store", "example.com/app.Other"

var errRefused = errors.New("refused")

func check[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func scopeOf(target string) *Scope {
	s := NewScope(target, nil)
	return &s
}

// inCallback returns a transaction that runs in a callback, and the context of that.
func inCallback(ctx context.Context, s *Scope) (*Tx, context.Context) {
	tx := s.BeginFunc(ctx, store)
	tx.Start()
	return tx, tx.Mark(ctx)
}

// leftOpen returns a transaction whose begin has returned values, and the context that it has marked.
func leftOpen(ctx context.Context, s *Scope, values ...any) (*Tx, context.Context) {
	tx := s.Begin(ctx, store)
	tx.Start()
	for _, value := range values {
		tx.Hand(value)
	}
	return tx, tx.Mark(ctx)
}

// A diary has a line for each time that some Work was done.
type diary struct{ lines []string }

// write returns Work that is merged with all other that writes to d.
func (d *diary) write(text string) Work { return note{d, text} }

func (d *diary) take() (lines []string) {
	lines, d.lines = d.lines, nil
	return lines
}

type note struct {
	diary *diary
	text  string
}

type requestKey struct{}

func (n note) Do(ctx context.Context, inDoubt bool) {
	if request := ctx.Value(requestKey{}); request != nil {
		n.text += fmt.Sprint(" for ", request)
	}
	if inDoubt {
		n.text += " in doubt"
	}
	n.diary.lines = append(n.diary.lines, n.text)
}

func (n note) Merge(later Work) Work {
	if next, ok := later.(note); ok && next.diary == n.diary {
		return note{n.diary, n.text + next.text}
	}
	return nil
}

func TestInDoubt(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	check(t, "a success", InDoubt(t.Context(), nil), false)
	check(t, "a success as the context ends", InDoubt(ended, nil), false)
	check(t, "a refusal", InDoubt(t.Context(), errRefused), false)
	check(t, "a refusal without a context", InDoubt(nil, errRefused), false) //nolint:staticcheck // a method may accept that
	check(t, "any error once the context has ended", InDoubt(ended, errRefused), true)
	check(t, "a broken connection", InDoubt(t.Context(), io.ErrUnexpectedEOF), true)
}

func TestTheContextOfATxIsNeverCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.WithValue(t.Context(), requestKey{}, 7))
	tx := Begin(ctx, store)
	cancel()
	check(t, "its value", tx.Context().Value(requestKey{}), 7)
	check(t, "its error", tx.Context().Err(), nil)

	var none *Tx
	none.Finish()
	check(t, "that of no transaction", none.Context(), context.Background())
	check(t, "no transaction is open", none.Open(), false)
}
