package generator

import (
	"go/build"
	"go/token"
	"slices"

	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/names"
)

// A folder is a folder that files are generated into.
type folder struct {
	dir    string
	build  build.Context          // that is being generated for
	files  []*skim.File           // as found
	scopes map[string]names.Scope // by package
	added  []addition
	claims map[string]string // the targets of this run, by the file names that rivals might take
}

// An addition is a file that is to be written.
type addition struct {
	path, pkg string
	code      *names.Settled
	pos       token.Position // of the target that it is for
}

// folder returns the run's one folder for dir.
func (j *job) folder(dir string) *folder {
	r, key := j.run, load.Real(dir)
	if r.folders[key] == nil {
		r.folders[key] = &folder{dir: dir, build: load.Env(j.Env).Build(j.Tags), files: r.loader.Folder(dir),
			scopes: map[string]names.Scope{}, claims: map[string]string{}}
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
	return disk.Replaceable(path, "--out")
}
