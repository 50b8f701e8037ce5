// Package parts picks the files of the support code that generated code needs, and
// copies them. A file is known by its path within a copy.
package parts

import (
	"bytes"
	"fmt"
	"go/format"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/support/decogen"
)

const (
	// Module holds the support code, and Import is the package that generated code calls.
	Module = "github.com/decogen/decogen"
	Import = source + "decogen"

	source = Module + "/support/"
	remark = "Support package, version %d. Commit it."
	base   = "call.go" // it has the package's comment and version
	deco   = "deco"    // the package that users write against
)

// A Set is a set of files.
type Set map[string]bool

// Add adds a file, and all that it needs.
func (s Set) Add(file string) {
	if s[file] {
		return
	}
	s[file] = true
	for _, needed := range load().needs(file) {
		s.Add(needed)
	}
}

// Known reports whether this version has a file.
func Known(file string) bool { return load().files[file] != nil }

// AddUsed adds the files that f uses of the copy at importPath.
func (s Set) AddUsed(f *skim.File, importPath string) {
	for _, file := range load().used(f, folderBelow(importPath)) {
		s.Add(file)
	}
}

// Undeclared returns the names, such as "decogen.Slto", that f uses of the support code at
// importPath, and that it does not have.
func Undeclared(f *skim.File, importPath string) (undeclared []string) {
	eachUse(f, folderBelow(importPath), func(ref skim.Ref, dir string) {
		if load().declares[[2]string{dir, ref.Dot}] == nil {
			undeclared = append(undeclared, ref.Name+"."+ref.Dot)
		}
	})
	return undeclared
}

// folderBelow returns a function that finds the folder of an import, if that is root or is below it.
func folderBelow(root string) func(importPath string) (dir string, ok bool) {
	return func(importPath string) (string, bool) {
		rest, ok := strings.CutPrefix(importPath+"/", root+"/")
		return path.Clean(rest), ok
	}
}

// A Copy is a place that files are copied to.
type Copy struct {
	ImportPath string
	// Adapters is set if it has only the adapters, which import the rest.
	Adapters   bool
	Header     string
	Constraint string // a //go:build expression, or ""
}

// Files returns the content of each file of s that belongs in c.
func (s Set) Files(c Copy) map[string][]byte {
	files := map[string][]byte{}
	imports := strings.NewReplacer(`"`+Import+`"`, `"`+c.ImportPath+`"`, `"`+source, `"`+c.ImportPath+"/")
	for file := range s {
		src := strings.TrimPrefix(emit.Text(load().files[file].Src), "//go:build ignore\n\n")
		switch adapter := isAdapter(path.Dir(file)); {
		case c.Adapters && !adapter:
			continue
		case c.Adapters:
		case adapter:
			src = withImportsSorted(imports.Replace(src))
		default:
			src = imports.Replace(src)
		}
		files[file] = emit.Copy(emit.Preamble{Header: c.Header, Constraint: c.Constraint}, fmt.Sprintf(remark, decogen.Version), src)
	}
	return files
}

// withImportsSorted formats a file that may import the front beside another package. In a copy
// the others are below the front, and so they sort differently.
func withImportsSorted(src string) string {
	formatted, err := format.Source([]byte(src))
	if err != nil {
		return src // the compiler will say what is wrong with the import path
	}
	return string(formatted)
}

// Libraries returns what the files import from outside the standard library.
func (s Set) Libraries() []string {
	paths := map[string]bool{}
	for file := range s {
		for _, imp := range load().files[file].Imports {
			if !names.Standard(imp.Path) && !strings.HasPrefix(imp.Path, source) {
				paths[imp.Path] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(paths))
}

// VersionOf returns the version of the support code that src is a copy of, or 0.
func VersionOf(src []byte) (version int) {
	before, _, _ := strings.Cut(remark, "%")
	head, _, _ := bytes.Cut(src, []byte("\npackage "))
	if _, rest, ok := bytes.Cut(head, []byte("\n// "+before)); ok && emit.Generated(src) {
		_, _ = fmt.Sscanf(string(rest), "%d", &version) // zero unless it scans
	}
	return version
}
