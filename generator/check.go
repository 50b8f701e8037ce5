package generator

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/aymanbagabas/go-udiff"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
)

// A Stale file is one that is missing, or differs from what decogen would write.
type Stale struct {
	Path    string
	Missing bool
	Diff    string // unified, from what is there to what should be
}

// Check compares files with what is on disk. Line ends do not count.
func Check(files ...File) ([]Stale, error) {
	var stale []Stale
	for _, file := range files {
		if file.Path == "-" {
			continue
		}
		data, err := os.ReadFile(file.Path)
		missing := errors.Is(err, fs.ErrNotExist)
		if err != nil && !missing {
			return nil, err
		}
		if old := emit.Text(data); old != string(file.Content) {
			name := filepath.ToSlash(diag.Short(file.Path))
			from := "a/" + name
			if missing {
				from = "/dev/null"
			}
			stale = append(stale, Stale{file.Path, missing, udiff.Unified(from, "b/"+name, old, string(file.Content))})
		}
	}
	return stale, nil
}
