//go:build !race

// The race detector allocates, and makes sync.Pool drop what it holds.

package stacks_test

import (
	"testing"

	"github.com/decogen/decogen/integration/internal/versus"
)

func TestAllocations(t *testing.T) {
	perCall := func(calls func(n int)) float64 {
		return versus.Allocs(func() { calls(callsPerRequest) }) / callsPerRequest
	}
	for _, m := range matches() {
		if first, second := perCall(m.first), perCall(m.second); first > second+m.moreAllocs {
			t.Errorf("%s: %v allocations to %v", m.name, first, second)
		}
	}
}
