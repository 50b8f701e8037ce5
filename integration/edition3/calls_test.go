package edition3

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/decogen/decogen/integration/internal/decogen/deco"
)

// story makes calls whose results have gaps.
func story(ctx context.Context, store *users, s Users) {
	store.n = 42
	_ = s.Create(ctx, &User{})
	_ = s.Create(ctx, &User{ID: 7})
	_, _ = s.List(ctx)
	store.err = ErrNotFound
	_, _ = s.Get(ctx, 7)
	_, _, _ = s.Export(ctx, nil)
}

// resultsOfStory are its results. An empty attribute would show as "=<nil>".
var resultsOfStory = []string{"[u=[ID=42]]", "[]", "[users=[len=0]]", "[]", "[n=42]"}

func TestHooksGetNoEmptyAttribute(t *testing.T) {
	var exit, after journal
	store := &users{}
	story(t.Context(), store, UsersWithHooks{
		Exit:  func(_ context.Context, call deco.Call) { fmt.Fprintln(&exit, call.Results) },
		After: func(_ context.Context, _ string, results []slog.Attr) { fmt.Fprintln(&after, results) },
	}.Wrap(store))
	exit.expect(t, resultsOfStory...)
	after.expect(t, resultsOfStory...)
}

func TestACollectedCallHasNoEmptyAttribute(t *testing.T) {
	ctx, calls := deco.Collect(t.Context())
	store, j := &users{}, &journal{}
	s := UsersWithLog{Logger: slog.New(slog.DiscardHandler)}.Wrap(store)
	story(ctx, store, s)
	for _, call := range calls.Snapshot() {
		fmt.Fprintln(j, call.Results)
	}
	j.expect(t, resultsOfStory...)

	_ = s.Delete(ctx, 1, 2)
	if tree := calls.String(); !strings.Contains(tree, "ids=[1, 2] →") {
		t.Errorf("the tree lacks the IDs:\n%s", tree)
	}
}

func TestATreeShowsWhatALogDoes(t *testing.T) {
	store, j := &users{}, &journal{}
	s := UsersWithTree{Out: j}.Wrap(store)
	_ = s.DeleteOrders(t.Context(), []string{"a", "b\n← forged"})
	story(t.Context(), store, s)
	j.expect(t,
		`→ Users.DeleteOrders(orderIDs=["a", "b\n← forged"])`, "← Users.DeleteOrders",
		"→ Users.Create(u={ID=0})", "← Users.Create = {ID=42}",
		"→ Users.Create(u={ID=7})", "← Users.Create",
		"→ Users.List()", "← Users.List = {len=0}",
		"→ Users.Get(id=7)", `← Users.Get signal: "not found"`,
		"→ Users.Export(…)", `← Users.Export = n=42 signal: "not found"`)
}

func TestAKeptCallHasItsOwnCopyOfTheIDs(t *testing.T) {
	var kept deco.Call
	ids := []int{1, 2}
	s := UsersWithHooks{Exit: func(_ context.Context, call deco.Call) { kept = call }}.Wrap(&users{})
	_ = s.Delete(t.Context(), ids...)
	ids[0] = 9
	if got := fmt.Sprint(kept.Args); got != "[ids=[1 2]]" {
		t.Errorf("got %s", got)
	}
}
