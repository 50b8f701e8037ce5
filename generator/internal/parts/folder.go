package parts

import (
	"os"
	"path/filepath"

	files "github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
	"github.com/decogen/decogen/internal/emit"
	"github.com/decogen/decogen/support/decogen"
)

// Locate returns the folder of the copy that src, the file at path, is of.
func Locate(path string, src []byte) (dir string) {
	if dir = filepath.Dir(path); skim.Read(path, src).Package != "decogen" {
		return filepath.Dir(dir)
	}
	return dir
}

// A Found is a Go file in the folder of a copy, or in one just below it.
type Found struct {
	Path, File string // on disk, and within the copy
	Src        []byte
	Version    int
}

// Find reads the Go files of the copy in dir, which need not exist.
func Find(dir string) (found []Found) {
	paths := files.GoFiles(dir)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() {
			paths = append(paths, files.GoFiles(filepath.Join(dir, entry.Name()))...)
		}
	}
	for _, path := range paths {
		if src, err := os.ReadFile(path); err == nil {
			rel, _ := filepath.Rel(dir, path) // it is within
			found = append(found, Found{path, filepath.ToSlash(rel), src, VersionOf(src)})
		}
	}
	return found
}

// Obsolete reports whether an earlier version wrote f, and this one has no such file.
func (f Found) Obsolete() bool {
	ours := f.Version > 0 || filepath.Dir(f.File) == "." && emit.Generated(f.Src) && skim.Read(f.Path, f.Src).Package == "decogen"
	return ours && f.Version <= decogen.Version && !Known(f.File)
}

// IsOlder reports whether an earlier version wrote f.
func (f Found) IsOlder() bool { return 0 < f.Version && f.Version < decogen.Version }
