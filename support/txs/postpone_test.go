package txs

import (
	"context"
	"io"
	"testing"
)

func TestWorkIsMergedAndDoneAtTheEnd(t *testing.T) {
	s, first, second, calls := scopeOf(store), &diary{}, &diary{}, 0
	tx, ctx := inCallback(t.Context(), s)
	check(t, "it is sure to be done", s.PostponeWork(context.WithValue(ctx, requestKey{}, 7), first.write("a")), true)
	s.PostponeWork(ctx, second.write("b"))
	s.PostponeWork(ctx, first.write("c"))
	for range 2 {
		s.Postpone(ctx, func() { calls++ })
	}
	check(t, "done before the end", first.take(), nil)
	tx.End()
	check(t, "done for the first", first.take(), []string{"ac for 7"})
	check(t, "done for the second", second.take(), []string{"b"})
	check(t, "calls of plain functions", calls, 2)
	check(t, "later work is sure to be done", s.PostponeWork(ctx, first.write("d")), false)
}

func TestWorkIsDoneAtTheEndOfEachNestedTransaction(t *testing.T) {
	s, d := scopeOf(store), &diary{}
	outer, ctx := inCallback(t.Context(), s)
	s.PostponeWork(ctx, d.write("a"))
	inner, ctx := inCallback(ctx, s)
	s.PostponeWork(ctx, d.write("b"))
	inner.End()
	outer.End()
	check(t, "what was done", d.take(), []string{"b", "ab"})
}

func TestWorkIsDoneOnceHoweverManyLayersSeeTheBegin(t *testing.T) {
	joining, d := scopeOf(anyTarget), &diary{}
	above, below := scopeOf(store).BeginFunc(t.Context(), store), scopeOf(store).BeginFunc(t.Context(), store)
	below.Start()
	above.Start()
	check(t, "it is sure to be done", joining.PostponeWork(above.Mark(below.Mark(t.Context())), d.write("a")), true)
	below.End()
	above.End()
	check(t, "what was done", d.take(), []string{"a"})
}

func TestWorkThatIsNotSureToBeDone(t *testing.T) {
	s, d := scopeOf(store), &diary{}
	check(t, "outside a transaction", s.PostponeWork(t.Context(), d.write("a")), false)

	unwatched := s.Begin(t.Context(), store)
	unwatched.StartUnwatched()
	check(t, "in one whose end will not be seen", s.PostponeWork(unwatched.Mark(t.Context()), d.write("a")), false)

	tx, ctx := inCallback(t.Context(), scopeOf(store))
	check(t, "in one of another stack", s.PostponeWork(ctx, d.write("b")), false)
	tx.End()
	check(t, "done at the end of that all the same", d.take(), []string{"b"})
}

func TestWorkIsToldOfACommitInDoubt(t *testing.T) {
	// Each begins a transaction, has a call inside it postpone work, and commits with err.
	for name, transact := range map[string]func(ctx context.Context, s *Scope, work Work, err error){
		"in a callback": func(ctx context.Context, s *Scope, work Work, err error) {
			tx, ctx := inCallback(ctx, s)
			s.PostponeWork(ctx, work)
			tx.EndWith(err)
		},
		"by a context": func(ctx context.Context, s *Scope, work Work, err error) {
			_, ctx = leftOpen(ctx, s)
			s.PostponeWork(ctx, work)
			s.Committed(ctx, err)
		},
		"by a followed value": func(ctx context.Context, s *Scope, work Work, err error) {
			tx, _ := leftOpen(ctx, s, &handle{})
			lease := tx.Lease()
			s.PostponeWork(ctx, work, lease)
			lease.FinishWith(err)
		},
		"by an argument": func(ctx context.Context, s *Scope, work Work, err error) {
			value := &handle{}
			leftOpen(ctx, s, value)
			s.PostponeWork(ctx, work, value)
			s.FinishArgumentWith(value, err)
		},
		"on a connection": func(ctx context.Context, s *Scope, work Work, err error) {
			connection := Connection()
			connection.Began(ctx, nil)
			s.PostponeWork(ctx, work, connection)
			connection.Committed(ctx, err)
		},
		"on a driver's connection": func(ctx context.Context, s *Scope, work Work, err error) {
			connection := Connection()
			tx := connection.Until(&handle{err: err})
			s.PostponeWork(ctx, work, connection)
			_ = tx.Commit()
		},
	} {
		for err, want := range map[error]string{nil: "a", errRefused: "a", io.ErrUnexpectedEOF: "a in doubt"} {
			d := &diary{}
			transact(t.Context(), scopeOf(store), d.write("a"), err)
			check(t, name, d.take(), []string{want})
		}
	}
}

func TestAFailedCommitLeavesTheWorkForTheRollback(t *testing.T) {
	s, d := scopeOf(store), &diary{}
	_, ctx := leftOpen(t.Context(), s)
	s.PostponeWork(ctx, d.write("a"))
	s.Committed(ctx, errRefused)
	s.RolledBack(ctx)
	s.RolledBack(ctx)
	check(t, "what was done", d.take(), []string{"a", "a"})
}
