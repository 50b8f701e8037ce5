//go:build !race

// The race detector allocates, and makes sync.Pool drop what it holds.

package kinds_test

import "testing"

func TestAllocations(t *testing.T) {
	for _, m := range matches() {
		limit := float64(m.allocations)
		if limit < 0 {
			limit = m.allocs(m.hand)
		}
		if got := m.allocs(m.generated); got > limit {
			t.Errorf("%s: %v allocations, want at most %v", m.name, got, limit)
		}
	}
}
