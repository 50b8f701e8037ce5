package parts

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"strings"
	"testing"
)

// Each part must compile with nothing but what it is said to need. The
// sub-packages import libraries, so the integration module tries those.
func TestEachPartStandsOnWhatItNeeds(t *testing.T) {
	fset := token.NewFileSet()
	imports := importer.ForCompiler(fset, "gc", nil)
	for part := range All() {
		set := Set{}
		set.Add(part)
		var files []*ast.File
		for name, src := range set.Files("example.com/decogen", "") {
			if VersionOf(src) != Version || strings.Contains(string(src), source) || strings.Contains(string(src), "//go:build") {
				t.Errorf("%s is not ready for a user's module", name)
			}
			if path.Dir(name) == "." {
				file, err := parser.ParseFile(fset, name, src, 0)
				if err != nil {
					t.Fatal(err)
				}
				files = append(files, file)
			}
		}
		pkg, err := (&types.Config{Importer: imports, GoVersion: "go1.22"}).Check("decogen", fset, files, nil)
		if err != nil {
			t.Errorf("%s: %v", part, err)
			continue
		}
		for _, imported := range pkg.Imports() {
			if imported.Path() == "net/http" || imported.Path() == "unsafe" {
				t.Errorf("%s imports %s", part, imported.Path())
			}
		}
	}
}
