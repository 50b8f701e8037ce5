package txs

import (
	"context"
	"testing"
)

func TestWhichScopesHoldAContext(t *testing.T) {
	_, inside := inCallback(t.Context(), scopeOf(store))
	for target, holds := range map[string]bool{store: true, anyTarget: true, other: false, "": false} {
		check(t, "the scope of "+target, scopeOf(target).Holds(inside), holds)
		check(t, "outside, the scope of "+target, scopeOf(target).Holds(t.Context()), false)
	}
	asking := NewScope(store, func(ctx context.Context) bool { return ctx.Value(requestKey{}) != nil })
	check(t, "a user's rule, which replaces the mark", asking.Holds(inside), false)
	check(t, "that rule", asking.Holds(context.WithValue(t.Context(), requestKey{}, 7)), true)
	check(t, "that rule without a context", asking.Holds(nil), false) //nolint:staticcheck // a method may accept that
}

func TestHowLongAContextIsInside(t *testing.T) {
	s := scopeOf(store)
	tx := s.BeginFunc(t.Context(), store)
	ctx := tx.Mark(t.Context())
	check(t, "before the callback", s.Holds(ctx), false)
	tx.Start()
	check(t, "during it", s.Holds(ctx), true)
	tx.End()
	tx.Start() // as by a callback that outlives its begin
	check(t, "after its begin has returned", s.Holds(ctx), false)

	_, ctx = leftOpen(t.Context(), s)
	check(t, "a returned context has committed at first", s.HasCommitted(ctx), false)
	s.Committed(ctx, nil)
	check(t, "it has after its commit", s.HasCommitted(ctx), true)
	check(t, "it is inside even then", s.Holds(ctx), true)
}

func TestWhatIsHandedOutInsideIsInsideAsLong(t *testing.T) {
	s := scopeOf(store)
	tx, ctx := inCallback(t.Context(), s)
	view := s.Join(ctx)
	check(t, "during the transaction", view.Open(), true)
	tx.End()
	check(t, "after it", view.Open(), false)
	check(t, "in one that began out of sight", s.Join(t.Context(), "unknown").Open(), true)
}

func TestAnUntrackedTransactionTakesInEveryCall(t *testing.T) {
	s, d := scopeOf(store), &diary{}
	tx := s.BeginFunc(t.Context(), store)
	stop := s.StartUntracked(tx)
	check(t, "while it runs", s.Untracked(), true)
	check(t, "work is sure to be done", s.PostponeWork(t.Context(), d.write("a")), true)
	stop()
	tx.End()
	check(t, "after it", s.Untracked(), false)
	check(t, "what was done", d.take(), []string{"a"})
}
