package generator

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/decogen/decogen/generator/internal/load"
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

// Orphans returns the generated files of the project that are not among files.
// A helper is no orphan while a file for another platform or tag needs it.
func (p *Project) Orphans(files ...File) ([]string, error) {
	wanted := map[string]bool{}
	for _, file := range files {
		wanted[load.Real(file.Path)] = true
	}
	var orphans []string
	for _, path := range p.Generated {
		if wanted[load.Real(path)] {
			continue
		}
		needed, err := p.neededElsewhere(path)
		if err != nil {
			return nil, err
		}
		if !needed {
			orphans = append(orphans, path)
		}
	}
	return orphans, nil
}

func (p *Project) neededElsewhere(path string) (bool, error) {
	rest, ok := strings.CutPrefix(filepath.Base(path), "decogen_")
	if !ok {
		return false, nil
	}
	name := rest[:strings.IndexAny(rest, "_.")]
	for _, other := range load.GoFiles(filepath.Dir(path)) {
		if slices.Contains(p.Generated, other) {
			continue
		}
		src, err := os.ReadFile(other)
		if err != nil {
			return false, err
		}
		if emit.Generated(src) {
			helpers, err := emit.HelpersIn(src)
			if err != nil || slices.ContainsFunc(helpers, func(h *emit.Helper) bool { return h.Name == name }) {
				return true, err
			}
		}
	}
	return false, nil
}
