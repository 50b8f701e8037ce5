package generator

import (
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"

	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
)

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
		if replaced[filepath.Base(file.Path)] {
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
	declared:
		for _, name := range a.code.Declared {
			file, pos := find(a.pkg, name)
			other, twice := declaredBy[key{a.pkg, name}]
			declaredBy[key{a.pkg, name}] = a
			switch {
			case file != nil && !file.Generated:
				errs.At(pos, "%s is already declared here, and decogen would generate it too; give the generated names another prefix with --name, or rename this", name)
			case file != nil:
				errs.At(pos, "%s is already generated here; delete this file if it is left over, or give the generated names another prefix with --name", name)
				break declared // the rest of the file would say the same
			case twice:
				errs.At(a.pos, "%s would be generated twice, the second time in %s and first in %s; give the generated names another prefix with --name",
					name, filepath.Base(a.path), filepath.Base(other.path))
				break declared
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
	match, err := f.build.MatchFile(filepath.Split(file.Path))
	return match || err != nil
}
