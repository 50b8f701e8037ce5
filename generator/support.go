package generator

import (
	"bytes"
	"go/token"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/support/decogen"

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
	parts.Copy
	dir      string
	module   load.Module
	needed   parts.Set
	obsolete []string // the files that Write will remove
}

// entry returns the import path of the package that generated code calls.
func (s *supportDir) entry() string {
	if s.Adapters {
		return parts.Import
	}
	return s.ImportPath
}

// home returns the folder that --support would name.
func (s *supportDir) home() string {
	if s.Adapters {
		return filepath.Dir(s.dir)
	}
	return s.dir
}

// supportFor returns the support package of an output in dir.
func (j *job) supportFor(dir string) *supportDir {
	loader := j.run.loader
	home := filepath.Join(loader.Module(loader.Locate(dir)).Dir, "internal", "decogen")
	if j.Support != "" {
		home = loader.Locate(j.abs(j.Support))
	} else if !filepath.IsAbs(home) { // dir is in no module
		return &supportDir{Copy: parts.Copy{ImportPath: "internal/decogen", Adapters: j.ImportSupport}}
	}
	if j.ImportSupport { // apart from those of a copy, which other directives may still use
		home = filepath.Join(home, "adapters")
	}
	key := load.Real(home)
	if j.run.supports[key] == nil {
		module := loader.Module(home)
		j.run.supports[key] = &supportDir{dir: home, module: module, needed: parts.Set{},
			Copy: parts.Copy{ImportPath: module.ImportPath(home), Adapters: j.ImportSupport, Header: j.supportHeader, Constraint: oldGoLine(module)}}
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
	case out.path != "-" && !describe.Importable(s.ImportPath, strings.TrimSuffix(out.importPath, "_test")):
		r.errs.At(out.pos(), "--support: package %s may not import %s; name a folder above it, or one that is not internal", out.importPath, s.ImportPath)
	}
	if r.require(s.module, out.parts.Libraries()); s.Adapters {
		r.checkImport(s.module, out.job.Tags, out.pos())
	}
	if out.path != "-" || out.job.Support != "" {
		maps.Copy(s.needed, out.parts)
		for _, file := range out.folder.files {
			// The user's own code may call a name that used to come with another, and is now deprecated.
			if !file.Generated {
				s.needed.AddUsed(file, s.ImportPath)
			}
		}
		return
	}
	for file := range out.parts.Files(s.Copy) {
		if _, err := os.Stat(filepath.Join(s.dir, file)); err != nil {
			r.notes = append(r.notes, "this code needs the support package, which --out - writes only if you name it: --support "+diag.Short(s.home()))
			return
		}
	}
}

// supportFiles returns the files of s: the parts that are needed, and those that
// are there already, since parts of two versions may not fit together.
func (r *run) supportFiles(s *supportDir) (files []File) {
	wanted, present := maps.Clone(s.needed), false
	for _, found := range parts.Find(s.dir) {
		switch {
		case found.Version > decogen.Version:
			before, _, _ := bytes.Cut(found.Src, []byte("// Support package"))
			r.errs.At(token.Position{Filename: found.Path, Line: 1 + bytes.Count(before, []byte{'\n'})},
				"a newer decogen wrote this support package (version %d; this one writes %d), and it will not be replaced; upgrade decogen", found.Version, decogen.Version)
			return nil
		case found.Obsolete():
			s.obsolete = append(s.obsolete, found.Path)
			wanted.Keep(found)
		case found.Version > 0:
			wanted.Keep(found)
			present = true
		case filepath.Dir(found.Path) == s.dir:
			if f := skim.Read(found.Path, found.Src); f.Package != "" && strings.TrimSuffix(f.Package, "_test") != "decogen" {
				r.errs.At(f.Clause(), "this folder holds package %s, so the support package cannot go here; name another folder with --support", f.Package)
				return nil
			}
		}
	}
	switch {
	case present:
	case s.Adapters:
		r.notes = append(r.notes, diag.Short(s.dir)+" holds the support code that calls other libraries, which is copied even when the rest is imported; commit it")
	default:
		r.notes = append(r.notes, diag.Short(s.dir)+" is the support package that the module's decorators share; commit it with them")
	}
	contents := wanted.Files(s.Copy)
	for _, file := range slices.Sorted(maps.Keys(contents)) {
		path := filepath.Join(s.dir, filepath.FromSlash(file))
		r.errs.Add(disk.Replaceable(path, "--support"))
		files = append(files, File{Path: path, Content: contents[file]})
	}
	return files
}
