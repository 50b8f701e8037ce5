// Package expect checks what an example prints.
package expect

import (
	"flag"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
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
