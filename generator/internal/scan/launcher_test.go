package scan

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestLauncherInAnotherFolder(t *testing.T) {
	t.Setenv("TOOLS", "/opt/tools")
	from := filepath.Join(t.TempDir(), "store")
	for _, c := range []struct{ name, directives, to, want string }{
		{"a program on PATH", "decogen", "wrap", "decogen"},
		{"a tool", "go tool decogen", "wrap", "go tool decogen"},
		{"an import path", "go run example.com/cmd/decogen@v1.2.3", "wrap", "go run example.com/cmd/decogen@v1.2.3"},
		{"a package's folder", "go run ../cmd/decogen", "wrap", "go run ../../cmd/decogen"},
		{"a folder that ends up below", "go run ../cmd/decogen", "..", "go run ./cmd/decogen"},
		{"a file", "bin/decogen", "wrap", "../bin/decogen"},
		{"the same folder", "bin/decogen", ".", "bin/decogen"},
		{"a flag's file, after =", "go tool -modfile=../tools.mod decogen", "wrap", "go tool -modfile=../../tools.mod decogen"},
		{"a flag's file, as a word", "go run -tags a -modfile tools.mod x.org/decogen", "wrap", "go run -tags a -modfile ../tools.mod x.org/decogen"},
		{"a variable", "${TOOLS}/decogen", "wrap", "${TOOLS}/decogen"},
		{"the working directory", "$PWD/bin/decogen", "wrap", "../bin/decogen"},
		{"an alias", "-command deco $TOOLS/decogen\n//go:generate deco", "wrap", "$TOOLS/decogen"},
	} {
		found, err := File(filepath.Join(from, "f.go"), "p", "//go:generate "+c.directives+" gen -i Store")
		if err != nil || len(found) != 1 {
			t.Fatalf("%s: found %v, with the error %v", c.name, found, err)
		}
		if got := strings.Join(found[0].Launcher.Moved(from, filepath.Join(from, c.to)), " "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestGowrap(t *testing.T) {
	for directive, want := range map[string]int{
		"gowrap gen -i A":         1,
		"go tool gowrap gen -i A": 1,
		"go run -modfile=tools.mod github.com/hexdigest/gowrap/cmd/gowrap@v1.4.3 gen -i A": 1,
		"gowrap template list": 0,
		"decogen gen -i A":     0,
		"echo gowrap gen":      0,
		`gowrap gen "open`:     0,
	} {
		if got := len(Gowrap("f.go", "p", "//go:generate "+directive)); got != want {
			t.Errorf("%s: found %d directives, want %d", directive, got, want)
		}
	}
}
