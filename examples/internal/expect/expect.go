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
	update    = flag.Bool("update", false, "rewrite output.txt")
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
	if *update {
		if err := os.WriteFile("output.txt", []byte(got.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile("output.txt")
	if err != nil {
		t.Fatal(err)
	}
	if durations.ReplaceAllString(got.String(), "") != durations.ReplaceAllString(string(want), "") {
		t.Errorf("got:\n%s\nwant:\n%s", got.String(), want)
	}
}
