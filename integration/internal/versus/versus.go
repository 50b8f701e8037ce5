// Package versus times generated code against hand-written code, in one run.
package versus

import (
	"math"
	"slices"
	"testing"
	"time"
)

// Allocs returns the allocations of one call.
func Allocs(call func()) float64 { return testing.AllocsPerRun(1000, call) }

// Run times the two in alternating rounds of n calls, so that a noisy machine
// slows both alike, and reports the medians.
func Run(b *testing.B, n int, generated, hand func()) {
	Rounds(b, n, repeat(generated), repeat(hand))
}

// Rounds is Run for functions that make n calls, where one more call would count.
func Rounds(b *testing.B, n int, generated, hand func(n int)) {
	var times [2][]float64
	for b.Loop() {
		for i, calls := range []func(int){generated, hand} {
			times[i] = append(times[i], float64(timeAt(len(times[i])%64, calls, n))/float64(n))
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(median(times[0]), "ns/op")
	b.ReportMetric(median(times[1]), "hand-ns")
	b.ReportMetric(median(times[0])/median(times[1]), "ratio")
	for unit, calls := range map[string]func(int){"allocs": generated, "hand-allocs": hand} {
		b.ReportMetric(math.Round(testing.AllocsPerRun(1, func() { calls(n) })/float64(n)), unit)
	}
}

func repeat(call func()) func(int) {
	return func(n int) {
		for range n {
			call()
		}
	}
}

// timeAt times n calls from some frames further down the stack. Where a frame
// falls within a memory page can change the time of so short a call severalfold.
func timeAt(depth int, calls func(int), n int) time.Duration {
	if depth > 0 {
		return timeAt(depth-1, calls, n)
	}
	start := time.Now()
	calls(n)
	return time.Since(start)
}
