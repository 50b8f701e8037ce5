//go:build linux

package speed_test

import (
	"fmt"
	"strings"
	"testing"
)

// BenchmarkGenerateByGlob compares "decogen run" on 50 packages of 4 interfaces, with one glob in
// each package and with a directive above each interface.
func BenchmarkGenerateByGlob(b *testing.B) {
	const directive = "//go:generate decogen\n"
	head, store, _ := strings.Cut(source(3), directive)
	byGlob, byDirective := head+"//go:generate decogen --type *Store\n\n", head
	for i := range 4 {
		declaration := strings.Replace(store, "Store", fmt.Sprintf("Sub%dStore", i), 1)
		byGlob, byDirective = byGlob+declaration, byDirective+directive+declaration
	}
	w := newBench(b, tools(b))
	w.projectOf(50, byDirective) // warm the caches
	w.compare("directives", func() cost { return w.projectOf(50, byGlob) }, func() cost { return w.projectOf(50, byDirective) })
}
