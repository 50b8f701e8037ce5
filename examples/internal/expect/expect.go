// Package expect checks what an example prints.
package expect

import (
	"flag"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
)

var (
	update    = flag.Bool("update", false, "rewrite the files of expected output")
	durations = regexp.MustCompile(`\b[0-9.]+(ns|µs|ms|s)\b`)
)

// Output runs an example, and compares what it writes with the file output.txt,
// but for durations. The manual quotes from those files.
func Output(t *testing.T, run func(io.Writer) error) {
	t.Helper()
	var got strings.Builder
	if err := run(&got); err != nil {
		t.Fatal(err)
	}
	matchFile(t, "output.txt", got.String())
}

// OutputOnFakeTime is Output for an example whose output depends on how long its calls take, as
// the bars of a tree do. Only its sleeps take time, so it writes the same on a busy machine.
func OutputOnFakeTime(t *testing.T, run func(io.Writer) error) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) { Output(t, run) })
}

// matchFile compares got with the text of a file, but for durations.
func matchFile(t *testing.T, name, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(name, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	if durations.ReplaceAllString(got, "") != durations.ReplaceAllString(string(want), "") {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
