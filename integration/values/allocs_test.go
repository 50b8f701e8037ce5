//go:build !race

package values_test

import (
	"strings"
	"testing"

	"github.com/decogen/decogen/integration/internal/versus"
)

func TestAllocations(t *testing.T) {
	for _, p := range pairs() {
		declared := strings.HasPrefix(p.name, "named") || strings.HasPrefix(p.name, "keys")
		if got, want := versus.Allocs(p.generated), versus.Allocs(p.hand); declared && got > want {
			t.Errorf("%s: %v allocations, and by hand %v", p.name, got, want)
		}
	}
}
