package load

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/decogen/decogen/generator/internal/skim"
)

// Overlay makes later loads see content at path, or no file if it is nil.
func (l *Loader) Overlay(path string, content []byte) {
	dir := Real(filepath.Dir(path))
	if l.overlay[dir] == nil {
		l.overlay[dir] = map[string]*skim.File{}
	}
	var file *skim.File
	if content != nil {
		file = skim.Read(path, content)
	}
	l.overlay[dir][filepath.Base(path)] = file
}

// Folder returns every Go file in dir, whatever its build constraints.
func (l *Loader) Folder(dir string) []*skim.File {
	return l.read(dir, GoFiles(dir))
}

// GoFiles lists the files in dir that the go command would consider.
func GoFiles(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // a folder that does not exist yet has none
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && !entry.IsDir() && name[0] != '.' && name[0] != '_' {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}

// read indexes paths, which are in dir, and applies the overlay. A file that
// cannot be read is left out, like any other unrelated fault.
func (l *Loader) read(dir string, paths []string) []*skim.File {
	files := make([]*skim.File, len(paths))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		if files[i] = l.files[path]; files[i] == nil {
			group.Go(func() error {
				if src, err := os.ReadFile(path); err == nil {
					files[i] = skim.Read(path, src)
				}
				return nil
			})
		}
	}
	_ = group.Wait() // no task fails
	var overlay map[string]*skim.File
	if len(l.overlay) > 0 {
		overlay = l.overlay[Real(dir)]
	}
	for i, path := range paths {
		l.files[path] = files[i]
		if _, replaced := overlay[filepath.Base(path)]; replaced {
			files[i] = nil
		}
	}
	for _, file := range overlay {
		files = append(files, file)
	}
	files = slices.DeleteFunc(files, func(f *skim.File) bool { return f == nil })
	slices.SortFunc(files, func(a, b *skim.File) int { return strings.Compare(filepath.Base(a.Path), filepath.Base(b.Path)) })
	return files
}

// PackageName returns the name of the package that files make up, leaving
// external tests aside. It trusts hand-written files over generated ones,
// which may be stale.
func PackageName(files []*skim.File) string {
	name, best := "", 0
	for _, f := range files {
		rank, own := 4, f.Package
		switch {
		case f.Generated:
			rank = 1
		case f.Test():
			rank = 3
		case own == "main" && f.Constraint() != nil: // often a script, tagged "ignore"
			rank = 2
		}
		if f.Test() {
			own = strings.TrimSuffix(own, "_test")
		}
		if own != "" && rank > best {
			name, best = own, rank
		}
	}
	return name
}

// Real resolves the symbolic links in path, as far as it exists.
func Real(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(Real(parent), filepath.Base(path))
	}
	return path
}
