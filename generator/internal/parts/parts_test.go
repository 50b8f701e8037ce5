package parts

import (
	"go/ast"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"strings"
	"testing"

	"github.com/decogen/decogen/support/decogen"
)

const place = "example.com/copy"

// copied type-checks the packages of a copy, as they are imported.
type copied struct {
	files    map[string][]byte
	fset     *token.FileSet
	standard types.Importer
	checked  map[string]*types.Package
}

func (c copied) Import(importPath string) (_ *types.Package, err error) {
	if !strings.HasPrefix(importPath, place) {
		return c.standard.Import(importPath)
	}
	if c.checked[importPath] == nil {
		var files []*ast.File
		for name, src := range c.files {
			if path.Join(place, path.Dir(name)) == importPath {
				file, _ := parser.ParseFile(c.fset, name, src, 0)
				files = append(files, file)
			}
		}
		c.checked[importPath], err = (&types.Config{Importer: c, GoVersion: "go1.22"}).Check(importPath, c.fset, files, nil)
	}
	return c.checked[importPath], err
}

// Each file must compile with nothing but what is copied for it. The adapters import
// libraries, so the integration module tries those.
func TestEachFileStandsOnWhatItNeeds(t *testing.T) {
	fset := token.NewFileSet()
	standard := importer.ForCompiler(fset, "gc", nil)
	for file := range load().files {
		set := Set{}
		set.Add(file)
		files := set.Files(Copy{ImportPath: place, Header: strings.Repeat("A licence.\n", 40)})
		src := string(files[file])
		if VersionOf(files[file]) != decogen.Version || strings.Contains(src, Module) || strings.Contains(src, "//go:build") {
			t.Errorf("%s is not ready for a user's module", file)
		}
		if formatted, err := format.Source(files[file]); err != nil || string(formatted) != src {
			t.Errorf("%s is not as gofmt would have it: %v", file, err)
		}
		if strings.Contains(src, `"net/http"`) || strings.Contains(src, `"unsafe"`) {
			t.Errorf("%s imports net/http or unsafe", file)
		}
		if !isAdapter(path.Dir(file)) {
			if _, err := (copied{files, fset, standard, map[string]*types.Package{}}).Import(path.Join(place, path.Dir(file))); err != nil {
				t.Errorf("%s: %v", file, err)
			}
		}
	}
}

// New output must not bring into a copy what only old output needs.
func TestOnlyReleasedFilesNeedReleasedFiles(t *testing.T) {
	for file := range load().files {
		for _, needed := range load().needs(file) {
			if IsReleased(needed) && !IsReleased(file) {
				t.Errorf("%s needs %s", file, needed)
			}
		}
	}
}
