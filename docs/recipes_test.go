package docs_test

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/decogen/decogen/internal/testutil"
)

// TestRecipesForGeneratedFiles follows the two recipes that are not Go code, in a module
// that has generated files and a copy of the support code.
func TestRecipesForGeneratedFiles(t *testing.T) {
	testutil.Sweep(t) // it builds decogen, and its support code with coverage
	dir, decogen := t.TempDir(), filepath.Join(t.TempDir(), "decogen")
	testutil.Go(t, testutil.Root(), "build", "-o", decogen, "./cmd/decogen")
	testutil.Write(t, dir, map[string]string{
		"go.mod":         "module example.com/app\n\ngo 1.26\n",
		"store.go":       "package app\n\ntype Store interface{ Get(id int) error }\n\nfunc Own() int { return 1 }\n",
		"store_test.go":  "package app\n\nimport \"testing\"\n\nfunc TestOwn(*testing.T) { Own() }\n",
		".gitattributes": recipe(t, "gitattributes"),
	})
	run := func(name string, args ...string) string {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, out)
		}
		return string(out)
	}
	run(decogen, "--type", "Store", "--with", "log")

	report := run("sh", "-ec", recipe(t, "sh"))
	if all := testutil.Read(t, dir, "all.out"); !strings.Contains(all, "store_decogen.go") {
		t.Error("the profile has no generated code, so the recipe for coverage is not needed")
	}
	if !regexp.MustCompile(`total:\s+\(statements\)\s+100\.0%`).MatchString(report) {
		t.Errorf("the module's own code is all covered, but the report is:\n%s", report)
	}

	run("git", "init")
	run("git", "add", "*.go")
	unmarked := run("git", "ls-files", ":(attr:!linguist-generated)")
	if want := "store.go\nstore_test.go\n"; unmarked != want {
		t.Errorf("these files are not marked as generated:\n%swant:\n%s", unmarked, want)
	}
}

// recipe returns the text of the one block of recipes.md that is in language.
func recipe(t *testing.T, language string) string {
	t.Helper()
	blocks := regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(testutil.Read(t, "recipes.md"), -1)
	if len(blocks) != 1 {
		t.Fatalf("recipes.md has %d blocks in %s, want 1", len(blocks), language)
	}
	return blocks[0][1]
}
