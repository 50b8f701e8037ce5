package emit

import (
	"go/format"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/support"
)

// A Helper is a part of templates/support: code that is copied into an output
// package once, as decogen_<Name>.go.
type Helper struct {
	Name    string
	imports []string
	body    string
	settled func() (*names.Settled, error) // for a package that hides none of its imports
}

// helpers maps each top-level name in templates/support to its part.
var helpers = sync.OnceValue(func() map[string]*Helper {
	byName, parts := map[string]*Helper{}, map[string]*Helper{}
	files, _ := fs.Glob(support.Files, "*.go") // the pattern is valid
	for _, file := range files {
		if file == "support.go" || strings.HasSuffix(file, "_test.go") {
			continue
		}
		name, _, _ := strings.Cut(strings.TrimSuffix(file, ".go"), "_")
		h := parts[name]
		if h == nil {
			h = &Helper{Name: name}
			h.settled = sync.OnceValues(func() (*names.Settled, error) { return h.settle(nil) })
			parts[name] = h
		}
		data, _ := support.Files.ReadFile(file) // it was just listed
		_, rest, _ := strings.Cut(Text(data), "import (\n")
		imports, body, _ := strings.Cut(rest, "\n)\n")
		h.imports, h.body = append(h.imports, strings.Fields(imports)...), h.body+body
		for line := range strings.Lines(body) {
			keyword, rest, _ := strings.Cut(line, " ")
			if keyword != "//" && !strings.HasPrefix(line, "\t") && strings.HasPrefix(rest, "decogen") {
				byName[rest[:strings.IndexAny(rest, " ([")]] = h
			}
		}
	}
	return byName
})

// HelperNames returns the top-level names that helpers offer.
func HelperNames() names.Scope {
	scope := names.Scope{}
	for name := range helpers() {
		scope[name] = true
	}
	return scope
}

var helperName = regexp.MustCompile(`\bdecogen[A-Z]\w*`)

// HelpersIn returns the helpers that the Go source src needs.
func HelpersIn(src []byte) ([]*Helper, error) {
	used := names.Scope{}
	for _, name := range helperName.FindAll(src, -1) {
		used[string(name)] = true
	}
	return Helpers(used)
}

// Helpers returns the helpers that declare the used names, and those that
// they need in turn, by name.
func Helpers(used names.Scope) ([]*Helper, error) {
	found := map[string]*Helper{}
	for queue := slices.Collect(maps.Keys(used)); len(queue) > 0; queue = queue[1:] {
		if h := helpers()[queue[0]]; h != nil && found[h.Name] == nil {
			found[h.Name] = h
			code, err := h.settled()
			if err != nil {
				return nil, err
			}
			queue = slices.AppendSeq(queue, maps.Keys(code.Free))
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b *Helper) int { return strings.Compare(a.Name, b.Name) }), nil
}

func (h *Helper) settle(taken names.Scope) (*names.Settled, error) {
	imports := slices.Compact(slices.Sorted(slices.Values(h.imports)))
	return names.Settle("package p\nimport (\n"+strings.Join(imports, "\n")+"\n)"+h.body, taken)
}

// File returns the helper's source for the package pkg, which declares taken.
func (h *Helper) File(pkg string, taken names.Scope) ([]byte, *names.Settled, error) {
	code, err := h.settled()
	if err != nil {
		return nil, nil, err
	}
	hidden := taken["any"] || slices.ContainsFunc(code.Imports, func(spec names.ImportSpec) bool {
		return taken[names.PackageName(spec.Path)]
	})
	if !hidden {
		return assemble(Preamble{Package: pkg}, code), code, nil // formatted as it stands
	}
	if code, err = h.settle(taken); err != nil {
		return nil, nil, err
	}
	src, err := format.Source(assemble(Preamble{Package: pkg}, code))
	return src, code, err
}
