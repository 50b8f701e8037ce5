//go:build !race

package edition3

import (
	"io"
	"log/slog"
	"testing"

	"github.com/decogen/decogen/integration/internal/versus"
)

func TestAllocations(t *testing.T) {
	for _, m := range matches() {
		generated, hand := m.sides(t.Context(), io.Discard)
		got, want := versus.Allocs(generated), versus.Allocs(hand)
		if t.Logf("%s: %v allocations, and %v by hand", m.name, got, want); got > want {
			t.Errorf("%s allocates more than the hand-written log", m.name)
		}
	}
}

func TestAllocationsWithTheLevelOff(t *testing.T) {
	ctx, s := t.Context(), UsersWithLog{Logger: slog.New(slog.DiscardHandler)}.Wrap(&users{n: 42})
	for _, m := range matches() {
		if got := versus.Allocs(func() { m.call(ctx, s) }); got > 0 {
			t.Errorf("%s: %v allocations", m.name, got)
		}
	}
}

func TestAllocationsOfASignalAreFewerThanInEdition2(t *testing.T) {
	ctx, logger := t.Context(), slog.New(slog.NewJSONHandler(io.Discard, nil))
	now, old := UsersWithLog{Logger: logger}.Wrap(&users{}), OldWithLog{Logger: logger}.Wrap(&users{})
	got, was := versus.Allocs(func() { signal.call(ctx, now) }), versus.Allocs(func() { signal.call(ctx, old) })
	if got >= was {
		t.Errorf("%v allocations, and %v in edition 2", got, was)
	}
}
