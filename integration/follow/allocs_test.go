//go:build !race

package follow_test

import (
	"testing"

	"github.com/decogen/decogen/integration/internal/versus"
)

func TestAllocations(t *testing.T) {
	for _, p := range pairs() {
		equal(t, versus.Allocs(func() { p.generated.With("a") }), versus.Allocs(func() { p.hand.With("a") }))
	}
	for _, calls := range outside() {
		equal(t, versus.Allocs(calls[0]), versus.Allocs(calls[1]))
	}
	for _, take := range steps(true) {
		equal(t, versus.Allocs(func() { take(100) }), versus.Allocs(func() { take(1) }))
	}
}
