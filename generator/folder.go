package generator

import (
	"go/build"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// A folder is a folder that files are generated into.
type folder struct {
	dir    string
	tags   []string
	files  []*skim.File           // as found
	scopes map[string]names.Scope // by package
	added  []addition
}

// An addition is a file that is to be written.
type addition struct {
	path, pkg string
	code      *names.Settled
	pos       token.Position // of the target that it is for
}

func (r *run) folder(dir string, tags []string) *folder {
	key := load.Real(dir)
	if r.folders[key] == nil {
		r.folders[key] = &folder{dir: dir, tags: tags, files: r.loader.Folder(dir), scopes: map[string]names.Scope{}}
	}
	return r.folders[key]
}

func (f *folder) handWritten() bool {
	return slices.ContainsFunc(f.files, func(file *skim.File) bool { return !file.Generated && file.Package != "" })
}

// taken returns the names that the user declares in pkg. Files for every
// platform count, so that the output is the same on each.
func (f *folder) taken(pkg string) names.Scope {
	if f.scopes[pkg] == nil {
		scope := names.Scope{}
		for _, file := range f.files {
			for _, d := range file.Decls {
				if file.Package == pkg && !file.Generated && d.Receiver == "" {
					for _, name := range d.Names {
						scope[name.Text] = true
					}
				}
			}
		}
		f.scopes[pkg] = scope
	}
	return f.scopes[pkg]
}

// add notes a file that is to be written, and refuses to replace a user's.
func (f *folder) add(path, pkg string, code *names.Settled, pos token.Position) error {
	if path == "-" {
		return nil
	}
	f.added = append(f.added, addition{path, pkg, code, pos})
	return disk.Replaceable(path)
}

// checkNames reports each name that the additions would declare twice, and
// each builtin that they need and the package hides.
func (f *folder) checkNames(errs *diag.List) {
	type key struct{ pkg, name string }
	existing := map[key]*skim.Decl{}
	replaced := map[string]bool{}
	for _, a := range f.added {
		replaced[filepath.Base(a.path)] = true
	}
	for _, file := range f.files {
		gone := func(other string) bool { return replaced[filepath.Base(other)] }
		if gone(file.Path) || file.Generated && superseded(file.Path, gone) {
			continue
		}
		for _, d := range file.Decls {
			for _, name := range d.Names {
				if k := (key{file.Package, name.Text}); d.Receiver == "" && (existing[k] == nil || !f.built(existing[k].File)) {
					existing[k] = d
				}
			}
		}
	}
	find := func(pkg, name string) (*skim.File, token.Position) {
		if d := existing[key{pkg, name}]; d != nil && f.built(d.File) {
			return d.File, d.Position(name)
		}
		return nil, token.Position{}
	}

	declaredBy := map[key]addition{}
	for _, a := range f.added {
		if superseded(a.path, func(other string) bool { return replaced[filepath.Base(other)] }) {
			continue
		}
		for _, name := range a.code.Declared {
			file, pos := find(a.pkg, name)
			other, twice := declaredBy[key{a.pkg, name}]
			declaredBy[key{a.pkg, name}] = a
			if file != nil && !file.Generated {
				errs.At(pos, "%s is already declared here, and decogen would generate it too; pick another stem with --name, or rename this", name)
			} else if file != nil {
				errs.At(pos, "%s is already generated here; delete this file if it is left over, or pick another stem with --name", name)
				break
			} else if twice {
				errs.At(a.pos, "%s would be generated twice, the second time in %s and first in %s; pick another stem with --name",
					name, filepath.Base(a.path), filepath.Base(other.path))
				break
			}
		}
		for _, name := range slices.Sorted(maps.Keys(a.code.Free)) {
			if types.Universe.Lookup(name) != nil && name != "any" { // Settle spells out a hidden any
				if file, pos := find(a.pkg, name); file != nil {
					errs.At(pos, "this %s hides the builtin, which generated code needs; rename it, or generate into another package with --out", name)
				}
			}
		}
	}
}

// built reports whether file is part of the build that is being generated for.
func (f *folder) built(file *skim.File) bool {
	context := build.Default
	context.BuildTags = f.tags
	match, err := context.MatchFile(filepath.Split(file.Path))
	return match || err != nil
}

// helperPath returns the file for a helper. What only tests need stays in a
// test file, and so out of the package's imports.
func (f *folder) helperPath(helper, pkg string, test bool) string {
	stem := filepath.Join(f.dir, "decogen_"+helper)
	switch {
	case strings.HasSuffix(pkg, "_test"):
		return stem + "_external_test.go"
	case test && !exists(stem+".go"):
		return stem + "_test.go"
	}
	return stem + ".go"
}

// superseded reports whether path is the test copy of a helper that the
// package proper has too.
func superseded(path string, present func(string) bool) bool {
	stem, test := strings.CutSuffix(path, "_test.go")
	return test && strings.HasPrefix(filepath.Base(path), "decogen_") && present(stem+".go")
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
