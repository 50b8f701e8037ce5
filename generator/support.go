package generator

import (
	"go/token"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/describe"
	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/diag"
)

// languageVersion is the version of Go that generated code is written in.
const languageVersion = "go1.22"

// A supportDir is a support package that outputs may use.
type supportDir struct {
	dir, importPath string
	module          load.Module
	needed          parts.Set
	pos             token.Position // of the first output that needs it
}

// supportFor returns the support package of an output in dir.
func (j *job) supportFor(dir string) *supportDir {
	loader := j.run.loader
	home := filepath.Join(loader.Module(loader.Locate(dir)).Dir, "internal", "decogen")
	if j.Support != "" {
		home = loader.Locate(j.abs(j.Support))
	} else if !filepath.IsAbs(home) { // dir is in no module
		return &supportDir{importPath: "internal/decogen"}
	}
	key := load.Real(home)
	if j.run.supports[key] == nil {
		module := loader.Module(home)
		j.run.supports[key] = &supportDir{dir: home, importPath: module.ImportPath(home), module: module, needed: parts.Set{}}
	}
	return j.run.supports[key]
}

// oldGoLine returns the build tag that lets generated code compile in module,
// or "" if its go line is recent enough.
func oldGoLine(module load.Module) string {
	if module.Dir == "" || version.Compare(version.Lang("go"+module.Go), languageVersion) >= 0 {
		return ""
	}
	return languageVersion
}

// use notes what out needs of its support package.
func (r *run) use(out *output) {
	s := out.support
	switch {
	case len(out.parts) == 0:
		return
	case s.module.Dir == "":
		r.errs.At(out.pos(), "the output needs a support package, which must be in a module; run \"go mod init\" above it, or name a folder with --support")
		return
	case load.Real(s.dir) == load.Real(out.folder.dir):
		r.errs.At(out.pos(), "%s cannot hold both the output and the support package; name another folder with --support", diag.Short(s.dir))
	case out.path != "-" && !describe.Importable(s.importPath, strings.TrimSuffix(out.importPath, "_test")):
		r.errs.At(out.pos(), "--support: package %s may not import %s; name a folder above it, or one that is not internal", out.importPath, s.importPath)
	}
	r.require(s.module, out.parts.Libraries())
	if out.path != "-" || out.job.Support != "" {
		if maps.Copy(s.needed, out.parts); s.pos.Filename == "" {
			s.pos = out.pos()
		}
		return
	}
	for file := range out.parts.Files(s.importPath, "") {
		if _, err := os.Stat(filepath.Join(s.dir, file)); err != nil {
			r.notes = append(r.notes, "this code needs the support package, which --out - writes only if you name it: --support "+diag.Short(s.dir))
			return
		}
	}
}

// supportFiles returns the files of s: the parts that are needed, and those that
// are there already, since parts of two versions may not fit together.
func (r *run) supportFiles(s *supportDir) (files []File) {
	known, wanted, present := parts.All(), maps.Clone(s.needed), false
	for _, path := range supportPaths(s.dir) {
		src, err := os.ReadFile(path)
		rel, _ := filepath.Rel(s.dir, path) // it is within
		switch v := parts.VersionOf(src); {
		case err != nil:
		case v > parts.Version:
			r.errs.At(token.Position{Filename: path, Line: 2}, "a newer decogen wrote this support package (version %d; this one writes %d), and it will not be replaced; upgrade decogen", v, parts.Version)
			return nil
		case v > 0 && known[parts.Of(filepath.ToSlash(rel))]:
			wanted.Add(parts.Of(filepath.ToSlash(rel)))
			present = true
		case filepath.Dir(path) == s.dir:
			if f := skim.Read(path, src); f.Package != "" && strings.TrimSuffix(f.Package, "_test") != "decogen" {
				r.errs.At(f.Clause(), "this folder holds package %s, so the support package cannot go here; name another folder with --support", f.Package)
				return nil
			}
		}
	}
	if !present {
		r.notes = append(r.notes, diag.Short(s.dir)+" is the support package that the module's decorators share; commit it with them")
	}
	contents := wanted.Files(s.importPath, oldGoLine(s.module))
	for _, file := range slices.Sorted(maps.Keys(contents)) {
		path := filepath.Join(s.dir, filepath.FromSlash(file))
		r.errs.Add(disk.Replaceable(path, "--support"))
		files = append(files, File{path, contents[file]})
	}
	return files
}

// supportPaths lists the Go files in dir and in its sub-packages.
func supportPaths(dir string) []string {
	paths := load.GoFiles(dir)
	entries, _ := os.ReadDir(dir) // it need not exist
	for _, entry := range entries {
		if entry.IsDir() {
			paths = append(paths, load.GoFiles(filepath.Join(dir, entry.Name()))...)
		}
	}
	return paths
}
