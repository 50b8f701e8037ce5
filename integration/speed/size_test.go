//go:build linux

package speed_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/decogen/decogen/internal/testutil"
)

// BenchmarkSize counts the generated lines, and times their compilation.
func BenchmarkSize(b *testing.B) {
	w := newBench(b, tools(b))
	lines := func(methods int, kinds string) float64 {
		w.edit("sized", source(methods))
		w.run("sized", "decogen", "--type", "Store", "--with", kinds)
		return float64(strings.Count(testutil.Read(b, w.root, "sized/store_decogen.go"), "\n"))
	}
	for b.Loop() {
		for unit, kinds := range map[string]string{"default": "log,hooks", "log": "log", "intercept": "intercept"} {
			b.ReportMetric((lines(12, kinds)-lines(2, kinds))/10, unit+"-lines/method")
		}
		b.ReportMetric(lines(2, "log,hooks"), "lines/two-methods")
		testutil.Go(b, filepath.Join(w.root, "sized"), "build")
		lines(500, "log,hooks")
		start := time.Now()
		testutil.Go(b, filepath.Join(w.root, "sized"), "build")
		b.ReportMetric(time.Since(start).Seconds(), "s/compile-500")
	}
	b.ReportMetric(0, "ns/op")
}
