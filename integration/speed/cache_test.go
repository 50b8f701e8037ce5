//go:build linux

package speed_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/decogen/decogen/internal/testutil"
)

// distinctReads returns a package with so many reads, of which no two have the same key or result.
// The structs differ in their fields too, since the compiler shares code among types of one shape.
func distinctReads(methods int) string {
	var types, reads strings.Builder
	for i := range methods {
		fmt.Fprintf(&types, "type Key%[1]d struct {\n\tID%[1]d int\n\tName string\n}\n\n", i)
		fmt.Fprintf(&types, "type Row%[1]d struct {\n\tID int\n\tText%[1]d string\n}\n\n", i)
		fmt.Fprintf(&reads, "\tGet%[1]d(ctx context.Context, key Key%[1]d) (Row%[1]d, error)\n", i)
	}
	return "package store\n\nimport \"context\"\n\n" + types.String() + "type Store interface {\n" + reads.String() + "}\n"
}

// everyMethod is a program that keeps all the methods of a decorator, as the linker must once reflection can call them.
const everyMethod = `package main

import (
	"reflect"

	store "example.com/app/%s"
)

func main() {
	decorated := reflect.ValueOf(new(store.%s).Wrap(struct{ store.Store }{}))
	for i := range decorated.NumMethod() {
		println(decorated.Method(i).Type().String())
	}
}
`

// A build is what one decorator costs.
type build struct{ cpuSeconds, megabytes, binaryMegabytes float64 }

// build generates a decorator in dir, and measures the compiler on that package alone: its median
// time, and its peak memory.
func (b *bench) build(dir, options string, flags ...string) build {
	const methods = 30
	b.edit(dir, distinctReads(methods))
	b.run(dir, "decogen", append([]string{"--type", "Store", "--edition", "2"}, flags...)...)
	testutil.Write(b, b.root, map[string]string{dir + "/main/main.go": fmt.Sprintf(everyMethod, dir, options)})
	binary := filepath.Join(b.TempDir(), "main")
	testutil.Go(b, filepath.Join(b.root, dir), "build", "-o", binary, "./main") // which compiles the libraries
	info, err := os.Stat(binary)
	testutil.Must(b, err)

	var cpuSeconds, megabytes [7]float64
	for i := range cpuSeconds {
		b.edit(dir, distinctReads(methods))
		cpuSeconds[i], megabytes[i] = b.compile(dir)
	}
	slices.Sort(cpuSeconds[:])
	return build{cpuSeconds[len(cpuSeconds)/2], slices.Max(megabytes[:]), float64(info.Size()) / (1 << 20)}
}

// BenchmarkSizeOfCache compares the compilation of 30 cached methods with that of their log decorator.
func BenchmarkSizeOfCache(b *testing.B) {
	w := newBench(b, tools(b))
	for b.Loop() {
		logged := w.build("logged", "StoreWithLog", "--with", "log")
		cached := w.build("cached", "StoreWithCache", "--with", "cache", "--cache", "Get*")
		b.ReportMetric(cached.cpuSeconds, "cpu-s")
		b.ReportMetric(logged.cpuSeconds, "cpu-s-log")
		b.ReportMetric(cached.cpuSeconds/logged.cpuSeconds, "cpu-ratio")
		b.ReportMetric(cached.megabytes, "MB")
		b.ReportMetric(logged.megabytes, "MB-log")
		b.ReportMetric(cached.binaryMegabytes-logged.binaryMegabytes, "MB-more-binary")
	}
	b.ReportMetric(0, "ns/op")
}

// compile returns the CPU time of "go build" in dir, less that of one which has nothing to do,
// and the peak memory of its largest process.
func (b *bench) compile(dir string) (cpuSeconds, megabytes float64) {
	run := func() *os.ProcessState {
		cmd := exec.Command("go", "build")
		cmd.Dir = filepath.Join(b.root, dir)
		if out, err := cmd.CombinedOutput(); err != nil {
			b.Fatalf("go build: %v\n%s", err, out)
		}
		return cmd.ProcessState
	}
	busy, idle := run(), run()
	cpu := busy.UserTime() + busy.SystemTime() - idle.UserTime() - idle.SystemTime()
	return cpu.Seconds(), float64(busy.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}
