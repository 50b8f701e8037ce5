package gowrap

import (
	"bytes"
	"cmp"
	"go/parser"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/skim"
)

// withImportBlockOf returns content with the import block of old, if both import the same
// packages by the same names. Formatters, and releases of goimports, group imports
// differently, and none of that makes a file stale.
func withImportBlockOf(old, content []byte) ([]byte, bool) {
	start, end, ok := importBlock(content)
	oldStart, oldEnd, oldOK := importBlock(old)
	if !ok || !oldOK || !sameImports(content, old) {
		return nil, false
	}
	return slices.Concat(content[:start], old[oldStart:oldEnd], content[end:]), true
}

func sameImports(a, b []byte) bool { return slices.Equal(namedImports(a), namedImports(b)) }

// importBlock returns the offsets of the import declarations in src. It reports false if there
// are none, or if code stands among them in comments, which must stay up to date.
func importBlock(src []byte) (start, end int, ok bool) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", string(src), parser.ImportsOnly)
	if err != nil || len(file.Decls) == 0 {
		return 0, 0, false
	}
	start, end = fset.Position(file.Decls[0].Pos()).Offset, fset.Position(file.Decls[len(file.Decls)-1].End()).Offset
	holdsCode := bytes.Contains(src[start:end], []byte("//go:")) || bytes.Contains(src[start:end], []byte(`"C"`))
	return start, end, !holdsCode
}

// namedImports returns the imports of the Go file src, sorted, each with the name that the
// file uses it by. That name is empty if it cannot be told.
func namedImports(src []byte) []skim.Import {
	file := skim.Read("", src)
	used, imports := qualifiers(file), slices.Clone(file.Imports)
	for i, imp := range imports {
		for _, name := range []string{assumedName(imp.Path), path.Base(imp.Path)} { // as in "api/v1", package v1
			if imports[i].Name == "" && used[name] {
				imports[i].Name = name
			}
		}
	}
	slices.SortFunc(imports, func(a, b skim.Import) int {
		return cmp.Or(strings.Compare(a.Path, b.Path), strings.Compare(a.Name, b.Name))
	})
	return imports
}

var (
	majorVersion      = regexp.MustCompile(`/v\d+$`)
	leadingIdentifier = regexp.MustCompile(`^[\pL\pN_]*`)
)

// assumedName returns the name that goimports expects of the package at importPath. It
// writes an alias for a package with any other.
func assumedName(importPath string) string {
	base := path.Base(majorVersion.ReplaceAllString(importPath, ""))
	return leadingIdentifier.FindString(strings.TrimPrefix(base, "go-"))
}
