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
	"time"

	"github.com/decogen/decogen/internal/testutil"
)

// A cost is the time of a run, and the peak memory of its largest process.
type cost struct{ seconds, megabytes float64 }

// A bench is a module, and the tools to run in it.
type bench struct {
	*testing.B
	root, bin string
	env       []string
	edits     int
}

func newBench(b *testing.B, bin string) *bench {
	return &bench{B: b, root: testutil.Module(b, "example.com/app", "integration"), bin: bin}
}

func (b *bench) run(dir, tool string, args ...string) cost {
	cmd := exec.Command(filepath.Join(b.bin, tool), args...)
	cmd.Dir = filepath.Join(b.root, dir)
	cmd.Env = append(cmd.Environ(), b.env...)
	start := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%s: %v\n%s", tool, err, out)
	}
	return cost{time.Since(start).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
}

// edit writes source to dir, changed so that no cached build of it is of use.
func (b *bench) edit(dir, source string) {
	b.edits++
	testutil.Write(b, b.root, map[string]string{dir + "/store.go": fmt.Sprintf("%s\nconst Edit = %d\n", source, b.edits)})
}

func (b *bench) decogen(source string) cost {
	b.edit("ours", source)
	return b.run("ours", "decogen", "--type", "Store")
}

func (b *bench) moq(dir, source string) cost {
	b.edit(dir, source)
	return b.run(dir, "moq", "-out", "store_moq.go", ".", "Store")
}

// project times "decogen run" on a number of packages, with no output yet.
func (b *bench) project(packages int) cost { return b.projectOf(packages, source(3)) }

func (b *bench) projectOf(packages int, source string) cost {
	dir := fmt.Sprint("project", packages)
	testutil.Must(b, os.RemoveAll(filepath.Join(b.root, dir)))
	for i := range packages {
		b.edit(fmt.Sprint(dir, "/p", i), source)
	}
	return b.run(dir, "decogen", "run", "./...")
}

// compare reports the medians of two things that are run in turn.
func (b *bench) compare(other string, ours, theirs func() cost) {
	var seconds, megabytes [2][]float64
	for b.Loop() {
		for i, run := range []func() cost{ours, theirs} {
			c := run()
			seconds[i], megabytes[i] = append(seconds[i], c.seconds), append(megabytes[i], c.megabytes)
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(0, "ns/op")
	for unit, values := range map[string][2][]float64{"s": seconds, "MB": megabytes} {
		b.ReportMetric(median(values[0]), unit)
		b.ReportMetric(median(values[1]), unit+"-"+other)
		b.ReportMetric(median(values[0])/median(values[1]), unit+"-ratio")
	}
}

func source(methods int) string {
	var text strings.Builder
	text.WriteString("package store\n\nimport \"context\"\n\ntype User struct{ Name string }\n\n//go:generate decogen\ntype Store interface {\n")
	for i := range methods {
		fmt.Fprintf(&text, "\tGet%d(ctx context.Context, id string) (*User, error)\n", i)
	}
	return text.String() + "}\n"
}

func subStores(stores, methods int) string {
	head, store, _ := strings.Cut(source(methods), "//go:generate decogen\n")
	root := "type Store interface {\n"
	for i := range stores {
		head += strings.Replace(store, "Store", fmt.Sprintf("Sub%dStore", i), 1)
		root += fmt.Sprintf("\tSub%d() Sub%[1]dStore\n", i)
	}
	return head + root + "}\n"
}

const gowrapTemplate = `{{.Import "log/slog"}}
type Logged struct{ {{.Interface.Type}} }
{{range .Interface.Methods}}
func (l Logged) {{.Declaration}} {
	defer func() { slog.Info("{{.Name}}", "args", {{.ParamsMap}}, "results", {{.ResultsMap}}) }()
	{{.Pass "l.Store."}}
}
{{end}}`

func tools(b *testing.B) string {
	bin := b.TempDir()
	testutil.Go(b, ".", "build", "-o", bin, "tool")
	return bin
}

func BenchmarkGenerate(b *testing.B) {
	bin, heavy := tools(b), testutil.Read(b, "heavy/heavy.go")
	for _, c := range []struct{ name, source string }{{"small", source(3)}, {"heavy", heavy}} {
		b.Run(c.name, func(b *testing.B) {
			w := newBench(b, bin)
			w.decogen(c.source) // warm the caches
			w.moq("theirs", c.source)
			w.compare("moq", func() cost { return w.decogen(c.source) }, func() cost { return w.moq("theirs", c.source) })
		})
	}
	b.Run("50-packages", func(b *testing.B) {
		w := newBench(b, bin)
		w.compare("moq", func() cost { return w.project(50) }, func() (total cost) {
			for i := range 50 {
				c := w.moq(fmt.Sprint("theirs", i), source(3))
				total = cost{total.seconds + c.seconds, max(total.megabytes, c.megabytes)}
			}
			return total
		})
	})
	b.Run("50-gen", func(b *testing.B) {
		w := newBench(b, bin)
		testutil.Write(b, w.root, map[string]string{"log.tmpl": gowrapTemplate})
		gen := strings.Replace(source(3), "decogen\n", "decogen gen -i Store -t ../../log.tmpl -o logged.go\n", 1)
		w.compare("own", func() cost { return w.projectOf(50, gen) }, func() cost { return w.project(50) })
	})
	b.Run("1000-methods", func(b *testing.B) {
		w := newBench(b, bin)
		w.compare("100", func() cost { return w.decogen(source(1000)) }, func() cost { return w.decogen(source(100)) })
	})
	b.Run("60-sub-stores", func(b *testing.B) {
		w := newBench(b, bin)
		w.compare("flat", func() cost {
			w.edit("layer", subStores(60, 20))
			return w.run("layer", "decogen", "--type", "Store", "--follow", "*Store")
		}, func() cost { return w.decogen(source(60 * 20)) })
	})
	b.Run("200-packages", func(b *testing.B) {
		w := newBench(b, bin)
		w.compare("20", func() cost { return w.project(200) }, func() cost { return w.project(20) })
	})
}

// BenchmarkCold gives each run an empty build cache.
func BenchmarkCold(b *testing.B) {
	w, heavy := newBench(b, tools(b)), testutil.Read(b, "heavy/heavy.go")
	cold := func(run func() cost) func() cost {
		return func() cost {
			w.env = []string{"GOCACHE=" + b.TempDir()}
			return run()
		}
	}
	w.compare("moq", cold(func() cost { return w.decogen(heavy) }), cold(func() cost { return w.moq("theirs", heavy) }))
}
