package compile_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// A module is upgraded one directive at a time, so today's support package must
// serve the output of each earlier one, and keep each of its files.
func TestOldOutputCompilesWithTodaysSupport(t *testing.T) {
	root, fixture := testutil.Module(t, "example.com/app", "integration"), testutil.Root("testdata", "compat", "support1")
	testutil.Must(t, os.CopyFS(filepath.Join(root, "old"), os.DirFS(fixture)))
	testutil.Write(t, root, map[string]string{"fresh/store.go": testutil.Read(t, fixture, "store.go")})
	testutil.Generate(t, generator.Request{Dir: filepath.Join(root, "fresh"), Types: []string{"Store"}, Kinds: testutil.Kinds(), Follow: []string{"Tx"}})
	testutil.Go(t, root, "build", "-trimpath", "./old")
	for file := range strings.FieldsSeq(testutil.Read(t, fixture, "files.txt")) {
		if _, err := os.Stat(filepath.Join(root, "internal", "decogen", file)); err != nil {
			t.Errorf("an upgraded module would keep a stale copy: %v", err)
		}
	}
}
