// Package testutil makes modules for tests, generates into them and builds them.
package testutil

import (
	"bytes"
	"go/format"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/templates"
)

// Root returns a path within the repository.
func Root(path ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", filepath.Join(path...))
}

// Must fails the test if err is not nil.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Sweep skips an exhaustive test under -short, as "make test" runs.
func Sweep(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("an exhaustive sweep: make test-all runs it")
	}
}

// Read returns the text of a file.
func Read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	Must(t, err)
	return string(data)
}

// Write writes files, by their paths within dir.
func Write(t testing.TB, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		Must(t, os.WriteFile(path, []byte(text), 0o666))
	}
}

// Module makes a module named path with the requirements of the repository's
// module like, so that it can build what needs their libraries.
func Module(t testing.TB, path, like string) string {
	t.Helper()
	dir := t.TempDir()
	mod := regexp.MustCompile(`(?m)^module .*`).ReplaceAllString(Read(t, Root(like, "go.mod")), "module "+path)
	mod = strings.ReplaceAll(mod, "=> ../", `=> "`+filepath.ToSlash(Root())+`"`)
	Write(t, dir, map[string]string{"go.mod": mod, "go.sum": Read(t, Root(like, "go.sum"))})
	return dir
}

// Cases copies the awkward inputs into dir, and returns their names.
func Cases(t testing.TB, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(Root("testdata", "cases"))
	Must(t, err)
	for _, entry := range entries {
		if entry.IsDir() {
			Must(t, os.CopyFS(filepath.Join(dir, entry.Name()), os.DirFS(Root("testdata", "cases", entry.Name()))))
			names = append(names, entry.Name())
		}
	}
	return names
}

// Kinds returns the names of the built-in kinds, but for those given.
func Kinds(except ...string) (names []string) {
	for _, kind := range templates.Builtin() {
		if !slices.Contains(except, kind.Name) {
			names = append(names, kind.Name)
		}
	}
	return names
}

// Generate generates, checks that the output is formatted, and writes it.
func Generate(t testing.TB, requests ...generator.Request) *generator.Result {
	t.Helper()
	result, err := generator.Generate(t.Context(), requests...)
	Must(t, err)
	for _, file := range result.Files {
		if formatted, err := format.Source(file.Content); err != nil || !bytes.Equal(formatted, file.Content) {
			t.Errorf("%s is not gofmt-clean (%v)", file.Path, err)
		}
	}
	Must(t, generator.Write(result.Files...))
	return result
}

// Go runs the go command in dir, and returns its output.
func Go(t testing.TB, dir string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%.6000s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

// StandardTypes lists the exported types of the standard library's importable
// packages, by package.
func StandardTypes(t testing.TB, want func(types.Type) bool) map[string][]*types.TypeName {
	t.Helper()
	pkgs, err := packages.Load(&packages.Config{Context: t.Context(), Mode: packages.NeedName | packages.NeedTypes}, "std")
	Must(t, err)
	found := map[string][]*types.TypeName{}
	for _, pkg := range pkgs {
		if strings.Contains(pkg.PkgPath, "internal") || strings.HasPrefix(pkg.PkgPath, "vendor/") {
			continue
		}
		for _, name := range pkg.Types.Scope().Names() {
			if obj, ok := pkg.Types.Scope().Lookup(name).(*types.TypeName); ok && obj.Exported() && want(obj.Type()) {
				found[pkg.PkgPath] = append(found[pkg.PkgPath], obj)
			}
		}
	}
	return found
}

// IsMethodSet reports whether t is an interface that values can have.
func IsMethodSet(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.IsMethodSet()
}

// IsClosed reports whether no other package can implement the interface t: it has
// an unexported method that is not a mere marker, or one that names an internal type.
func IsClosed(t types.Type) bool {
	return slices.ContainsFunc(slices.Collect(t.Underlying().(*types.Interface).Methods()), func(m *types.Func) bool {
		return !m.Exported() && m.Signature().Params().Len()+m.Signature().Results().Len() > 0 ||
			strings.Contains(m.Signature().String(), "/internal.")
	})
}
