// Package parts picks the parts of the support package that code needs, and
// copies their files.
package parts

import (
	"bytes"
	"fmt"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/support"
)

// Version is that of the support package. Raise it in each release that changes
// the package, so that an older decogen does not take anything away.
const Version = 1

const (
	remark = "Support package, version %d. Commit it."
	source = "github.com/decogen/decogen/templates/support/decogen"
)

// base is the part that every other needs.
const base = "call"

// needs holds the further parts that each is built on.
var needs = map[string][]string{
	"log": {"value", "watch"}, "tree": {"value", "line"}, "value": {"live"}, "record": {"line", "live"},
	"stats": {"watch"}, "stream": {"watch"}, "limit": {"watch"},
	"decootel": {"value", "watch", "also"}, "decoprom": {"watch"}, "decoretry": {"also"},
}

// A Set is a set of parts, by name.
type Set map[string]bool

// Add adds a part, and all that it needs.
func (s Set) Add(part string) {
	s[base], s[part] = true, true
	for _, needed := range needs[part] {
		s.Add(needed)
	}
}

// Of returns the part that holds a file, given by its path within the package.
func Of(file string) string {
	return file[:strings.IndexAny(file+".", "/_.")]
}

type index struct {
	files    map[string]*skim.File // by path within the package
	exported map[string]string     // the part of each name of the package proper
}

var load = sync.OnceValue(func() index {
	x := index{map[string]*skim.File{}, map[string]string{}}
	for _, pattern := range []string{"decogen/*.go", "decogen/*/*.go"} {
		paths, _ := fs.Glob(support.Files, pattern) // the pattern is valid
		for _, embedded := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
			src, _ := support.Files.ReadFile(embedded) // it was just listed
			file := strings.TrimPrefix(embedded, "decogen/")
			x.files[file] = skim.Read(file, src)
			for _, d := range x.files[file].Decls {
				for _, name := range d.Names {
					if d.Receiver == "" && token.IsExported(name.Text) && path.Dir(file) == "." {
						x.exported[name.Text] = Of(file)
					}
				}
			}
		}
	}
	return x
})

// All returns every part.
func All() Set {
	all := Set{}
	for file := range load().files {
		all[Of(file)] = true
	}
	return all
}

// AddUsed adds the parts that f uses of the support package at importPath.
func (s Set) AddUsed(f *skim.File, importPath string) {
	for _, imp := range f.Imports {
		if sub, ok := strings.CutPrefix(imp.Path, importPath+"/"); ok && All()[sub] {
			s.Add(sub)
		}
		if imp.Path != importPath {
			continue
		}
		name := imp.Name
		if name == "" {
			name = "decogen"
		}
		exported := load().exported
		for _, d := range f.Decls {
			d.Refs(true, func(ref skim.Ref) {
				if part := exported[ref.Dot]; ref.Name == name && part != "" && !s[part] {
					s.Add(part)
				}
			})
		}
	}
}

// Files returns the files of the parts, by their paths within a support package
// at importPath. constraint, if not empty, is their //go:build expression.
func (s Set) Files(importPath, constraint string) map[string][]byte {
	files := map[string][]byte{}
	for file, f := range load().files {
		if s[Of(file)] {
			src := strings.TrimPrefix(emit.Text(f.Src), "//go:build ignore\n\n")
			files[file] = emit.Copy(strings.Replace(src, `"`+source+`"`, `"`+importPath+`"`, 1), fmt.Sprintf(remark, Version), constraint)
		}
	}
	return files
}

// Libraries returns what the parts import from outside the standard library.
func (s Set) Libraries() []string {
	paths := map[string]bool{}
	for file, f := range load().files {
		for _, imp := range f.Imports {
			if s[Of(file)] && !names.Standard(imp.Path) && imp.Path != source {
				paths[imp.Path] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(paths))
}

// VersionOf returns the version of the support package that src is a file of, or 0.
func VersionOf(src []byte) (version int) {
	before, _, _ := strings.Cut(remark, "%")
	if _, rest, ok := bytes.Cut(src[:min(len(src), 256)], []byte("\n// "+before)); ok && emit.Generated(src) {
		_, _ = fmt.Sscanf(string(rest), "%d", &version) // zero unless it scans
	}
	return version
}
