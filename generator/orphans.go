package generator

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/leftover"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
	"github.com/decogen/decogen/generator/internal/skim"
)

// Orphans returns the generated files of the project that are not among files,
// and those of a support package that nothing would use once files were written.
// Files for another platform or tag count as users.
func (p *Project) Orphans(files ...File) ([]string, error) {
	pending := map[string][]byte{}
	for _, file := range files {
		pending[load.Real(file.Path)] = file.Content
	}
	loader, used := load.New(context.Background()), map[string]parts.Set{}
	var orphans []string
	for _, listed := range p.Generated {
		path := load.Real(listed)
		src, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		needed := pending[path] != nil
		if parts.VersionOf(src) > 0 {
			dir := parts.Locate(path, src)
			if used[dir] == nil {
				if used[dir], err = usedParts(loader.Module(dir), dir, pending); err != nil {
					return nil, err
				}
			}
			file, _ := filepath.Rel(dir, path) // it is within
			needed = used[dir][filepath.ToSlash(file)]
		} else if leftover.Named(path) && !needed {
			_, inUse := leftover.Helpers(filepath.Dir(path), pending)
			needed = slices.Contains(inUse, path)
		}
		if !needed {
			orphans = append(orphans, listed)
		}
	}
	return orphans, nil
}

// A Leftover is a generated file that no longer compiles, since its target has been renamed or removed.
type Leftover struct{ Path, Target string }

// Leftovers returns those of the project's generated files, but for files, that have lost their
// targets. Unlike [Project.Orphans], it needs to know of no other directive.
func (p *Project) Leftovers(files ...File) (found []Leftover) {
	written := map[string]bool{}
	for _, file := range files {
		written[file.Path] = true
	}
	loader := load.New(context.Background())
	for _, path := range p.Generated {
		if written[path] {
			continue
		}
		src, _ := os.ReadFile(path) // one that has been removed has no target
		if parts.VersionOf(src) > 0 {
			continue
		}
		if target := leftover.LostTarget(loader, skim.Read(path, src)); target != "" {
			found = append(found, Leftover{path, target})
		}
	}
	return found
}

// usedParts returns the parts of the support package in dir that the files in
// and below its module use, or that pending ones do.
func usedParts(module load.Module, dir string, pending map[string][]byte) (parts.Set, error) {
	used, importPath := parts.Set{}, module.ImportPath(dir)
	add := func(path string, src []byte) {
		if bytes.Contains(src, []byte(`"`+importPath)) && parts.VersionOf(src) == 0 {
			used.AddUsed(skim.Read(path, src), importPath)
		}
	}
	for path, src := range pending {
		add(path, src)
	}
	return used, filepath.WalkDir(module.Dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // the go command passes over what it cannot read
		case entry.IsDir() && path != module.Dir && (entry.Name()[0] == '.' || entry.Name() == "vendor" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case !entry.IsDir() && strings.HasSuffix(path, ".go") && pending[path] == nil:
			src, err := os.ReadFile(path)
			add(path, src)
			return err
		}
		return nil
	})
}
