package gowrap

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/imports"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/names"
)

// formatting guards the one setting that goimports keeps in a variable.
var formatting sync.Mutex

// goimports puts an output together, and runs goimports on it.
func (r Request) goimports(head string, imported []string, body string) ([]byte, error) {
	imported, body = hoist(imported, body)
	formatting.Lock()
	defer formatting.Unlock()
	imports.LocalPrefix = r.local
	content, err := imports.Process(r.out, withImports(head, imported, body), nil)
	if err != nil {
		return nil, fmt.Errorf("goimports: %w", err)
	}
	return content, nil
}

// withImports returns a file's text as gowrap hands it to goimports.
func withImports(head string, imported []string, body string) []byte {
	block := "import (\n" + strings.Join(append(slices.Clip(imported), "\n)\n"), "\n")
	return []byte(head + block + body)
}

// hoist moves the imports of body to the end of block, if any has an alias. goimports joins
// declarations itself, but today's starts a group at each alias, and may so keep a repeat.
// gowrap's starts one only at an alias that has a gap above it.
func hoist(block []string, body string) ([]string, string) {
	const clause = "package p;"
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", clause+body, parser.ImportsOnly)
	if err != nil || !slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Name != nil }) {
		return block, body
	}
	block, used := slices.Clone(block), qualifiers(skim.Read("", []byte(clause+body)))
	last, gap := 0, true
	for _, spec := range file.Imports {
		path, _ := strconv.Unquote(spec.Path.Value) // it has been parsed
		entry, name, line := " "+strconv.Quote(path), names.PackageName(path), fset.Position(spec.Pos()).Line
		gap, last = gap || line > last+1, line
		if spec.Name != nil {
			entry, name = spec.Name.Name+entry, spec.Name.Name
		}
		stays := used[name] || name == "_" || name == "."
		if !slices.Contains(block, entry) {
			if gap && stays && spec.Name != nil {
				block = append(block, "")
			}
			block = append(block, entry)
		}
		gap = gap && !stays
	}
	start, end := fset.Position(file.Decls[0].Pos()).Offset, fset.Position(file.Decls[len(file.Decls)-1].End()).Offset
	return block, body[:start-len(clause)] + body[end-len(clause):]
}

// qualifiers returns the names that stand before a dot in f.
func qualifiers(f *skim.File) map[string]bool {
	used := map[string]bool{}
	for _, d := range f.Decls {
		d.Refs(true, func(ref skim.Ref) { used[ref.Name] = used[ref.Name] || ref.Dot != "" })
	}
	return used
}
