package generator

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/names"
)

func stemOf(name string) string { return strings.TrimLeft(names.Snake(name), "_") } // the go command ignores _*.go

// fileName returns the default name, in f, of the file for obj.
func (j *job) fileName(f *folder, obj types.Object, source *skim.File, test bool) string {
	stem, suffix := stemOf(obj.Name()), "_decogen"
	if j.From != "" && j.Name != "" { // two packages' Clients each need a file
		stem = stemOf(j.Name)
	}
	var beside []*skim.File
	if j.From == "" || len(constraints(source)) > 0 {
		beside = slices.DeleteFunc(j.run.loader.Folder(filepath.Dir(source.Path)), func(f *skim.File) bool { return f.Package != source.Package || f.Generated })
	}

	// A type that is declared once for each platform needs a file for each.
	twin := func(f *skim.File) bool { return f.Path != source.Path && load.Declaration(f, obj.Name()) != nil }
	if len(constraints(source)) > 0 && slices.ContainsFunc(beside, twin) {
		variant := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(source.Path), ".go"), "_test")
		if variant = strings.TrimPrefix(variant, stem+"_"); variant != stem {
			suffix += "_" + variant
		}
	}
	if test {
		suffix += "_test"
	}
	name := strings.TrimPrefix(stem+suffix+".go", "_")

	// Store and store would share one. Whichever has it keeps it.
	if rivals := rivalsOf(obj.Name(), beside); len(rivals) > 0 && j.From == "" {
		own, other := cmp.Or(j.Name, obj.Name()), stem+"_"+tellApart(obj.Name(), rivals)+suffix+".go"
		taken := slices.ContainsFunc(rivals, func(rival string) bool { return f.claims[name] == rival || f.holds(name, rival) })
		if f.holds(other, own) || taken && !f.holds(name, own) {
			return other
		}
		f.claims[name] = obj.Name()
	}
	return name
}

// rivalsOf returns the other types and functions in files whose names give the same file.
func rivalsOf(name string, files []*skim.File) (rivals []string) {
	for _, f := range files {
		for _, d := range f.Decls {
			for _, other := range d.Names {
				candidate := d.Receiver == "" && (d.Kind == token.TYPE || d.Kind == token.FUNC) && other.Text != name
				if candidate && strings.EqualFold(strings.ReplaceAll(other.Text, "_", ""), strings.ReplaceAll(name, "_", "")) && stemOf(other.Text) == stemOf(name) {
					rivals = append(rivals, other.Text)
				}
			}
		}
	}
	return rivals
}

// tellApart returns a word for name that none of rivals has.
func tellApart(name string, rivals []string) string {
	switch {
	case slices.ContainsFunc(rivals, func(rival string) bool { return token.IsExported(rival) == token.IsExported(name) }):
		return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(name)))
	case token.IsExported(name):
		return "exported"
	}
	return "unexported"
}

// holds reports whether the file called name has the decorators of target.
func (f *folder) holds(name, target string) bool {
	chain := "Chain" + target
	if !token.IsExported(target) {
		chain = "chain" + names.Upper(target)
	}
	return slices.ContainsFunc(f.files, func(file *skim.File) bool {
		return filepath.Base(file.Path) == name && file.Generated && load.Declaration(file, chain) != nil
	})
}
