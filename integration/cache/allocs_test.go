//go:build !race

// The race detector allocates, and makes sync.Pool drop what it holds.

package cache

import (
	"context"
	"testing"
	"time"

	"github.com/decogen/decogen/integration/internal/versus"
)

func TestAllocationsOfAHit(t *testing.T) {
	ctx := context.Background()
	users := (&UsersWithCache{
		TTL: time.Hour, SignalTTL: time.Hour,
		Scope: func(context.Context) string { return "north" }, Fresh: func(context.Context) bool { return false },
	}).Wrap(&directory{})
	store, prices := shopOptions().Wrap(&shop{}), new(RatesWithCache).Wrap(&rates{})
	period := PeriodAt(func() time.Time { return inZone(t, midwinter, "Europe/Oslo") })
	for name, hit := range map[string]func(){
		"an entity in an argument": func() { _, _ = users.Get(ctx, 1) },
		"an entity in a result":    func() { _, _ = users.GetByEmail(ctx, "1") },
		"a signal":                 func() { _, _ = users.Get(ctx, missingUser) },
		"a UUID":                   func() { _, _ = store.Order(ctx, annsOrder) },
		"times":                    func() { prices.During(period) },
	} {
		check(t, name, versus.Allocs(hit), 0)
	}
}

func TestAllocationsOfAWrite(t *testing.T) {
	store := new(CatalogWithCache).Wrap(&catalog{})
	_, _ = store.Value(context.Background(), "pen")
	check(t, "allocations", versus.Allocs(func() { _ = store.Rename(context.Background(), "cup", "") }), 0)
}

// BenchmarkMemory does the same with 10,000,000 writes.
func TestAllocationsDoNotPileUp(t *testing.T) {
	kiB := heapAfterWrites(1_000, 20_000, 200_000)
	if kiB[1] > 2*kiB[0] {
		t.Errorf("the cache held %.0f KiB after 20,000 writes, and %.0f after 200,000", kiB[0], kiB[1])
	}
}
