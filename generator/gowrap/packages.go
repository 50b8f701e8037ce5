package gowrap

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/names"
)

// A packageIndex answers questions about the packages that an output could import. It
// reads what is on disk, and downloads nothing.
type packageIndex struct {
	ctx    context.Context
	loader *load.Loader
	listed map[listing][]*packages.Package // many directives ask the same questions
}

// A listing is one run of "go list".
type listing struct{ moduleDir, pattern string }

func newPackageIndex(ctx context.Context, loader *load.Loader) *packageIndex {
	return &packageIndex{ctx: ctx, loader: loader, listed: map[listing][]*packages.Package{}}
}

// list returns the packages on disk that pattern matches, as the module sees them.
func (x *packageIndex) list(module load.Module, pattern string) []*packages.Package {
	key := listing{module.Dir, pattern}
	found, ok := x.listed[key]
	if !ok {
		config := load.Config(x.ctx, module.Dir, nil, packages.NeedModule)
		config.Env = append(config.Env, "GOPROXY=off")
		found, _ = packages.Load(config, pattern) // what cannot be listed is not on offer
		found = slices.DeleteFunc(found, func(pkg *packages.Package) bool { return pkg.Dir == "" })
		x.listed[key] = found
	}
	return found
}

// dir returns the folder of the package at path, or "" if it is not on disk.
func (x *packageIndex) dir(module load.Module, path string) string {
	if dir := standardDir(path); dir != "" {
		return dir
	}
	if !module.Provides(path) { // under -mod=mod, asking for it could change go.mod
		return ""
	}
	if found := x.list(module, path); len(found) > 0 {
		return found[0].Dir
	}
	return ""
}

// standardDir returns the folder of a standard package, or "" if the Go in use lacks it
// or has it only behind a GOEXPERIMENT that is off.
func standardDir(path string) string {
	if !names.Standard(path) {
		return ""
	}
	dir, build := filepath.Join(load.GOROOT(), "src", path), load.Build(nil)
	isBuilt := func(file string) bool {
		matches, err := build.MatchFile(dir, filepath.Base(file))
		return err == nil && matches && !strings.HasSuffix(file, "_test.go")
	}
	// syscall/js builds for one system only, which may well be the output's.
	if path == "syscall/js" || slices.ContainsFunc(load.GoFiles(dir), isBuilt) {
		return dir
	}
	return ""
}

// name returns the name of the package at path, or "" if it is not on disk.
func (x *packageIndex) name(module load.Module, path string) string {
	if dir := x.dir(module, path); dir != "" {
		return load.PackageName(x.loader.Folder(dir))
	}
	return ""
}

// mayProvide reports whether the package at path has all of symbols, as far as can be told.
// A module that go.mod requires, but that has not been downloaded, is taken on trust.
func (x *packageIndex) mayProvide(module load.Module, path string, symbols []string) bool {
	if dir := x.dir(module, path); dir != "" {
		return declaresAll(x.loader.Folder(dir), symbols)
	}
	isOwn := strings.HasPrefix(path+"/", module.Path+"/")
	return !names.Standard(path) && !isOwn && module.Provides(path)
}

// search returns the path of a package called name that has all of symbols and that the
// folder dir can import, or "". It prefers what dir imports already, then the module's own
// packages, then its direct dependencies, and among equals the shortest path.
func (x *packageIndex) search(module load.Module, dir, name string, symbols []string) string {
	found := slices.DeleteFunc(slices.Clone(x.list(module, "..."+name+"...")), func(pkg *packages.Package) bool {
		isImportable := pkg.Module != nil && pkg.Dir != dir && describe.Importable(pkg.PkgPath, module.ImportPath(dir))
		return pkg.Name != name || !isImportable || !declaresAll(x.loader.Folder(pkg.Dir), symbols)
	})
	if len(found) == 0 {
		return ""
	}
	distance := func(pkg *packages.Package) int {
		switch {
		case importsPath(x.loader.Folder(dir), pkg.PkgPath):
			return 0
		case pkg.Module.Main:
			return 1
		case !pkg.Module.Indirect:
			return 2
		}
		return 3
	}
	return slices.MinFunc(found, func(a, b *packages.Package) int {
		return cmp.Or(distance(a)-distance(b), len(a.PkgPath)-len(b.PkgPath), strings.Compare(a.PkgPath, b.PkgPath))
	}).PkgPath
}

func importsPath(files []*skim.File, path string) bool {
	return slices.ContainsFunc(files, func(file *skim.File) bool {
		return slices.ContainsFunc(file.Imports, func(imp skim.Import) bool { return imp.Path == path })
	})
}

// declaresAll reports whether files, between them, declare each of symbols at package level.
func declaresAll(files []*skim.File, symbols []string) bool {
	declared := declaredNames(files)
	return !slices.ContainsFunc(symbols, func(symbol string) bool { return !declared[symbol] })
}

// declaredNames returns the names that files declare at package level.
func declaredNames(files []*skim.File) map[string]bool {
	declared := map[string]bool{}
	for _, file := range files {
		for _, d := range file.Decls {
			for _, name := range d.Names {
				if d.Receiver == "" {
					declared[name.Text] = true
				}
			}
		}
	}
	return declared
}
