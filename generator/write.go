package generator

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/generator/internal/leftover"
	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/parts"
)

// Write saves files, creating folders as needed and skipping the path "-".
//
// Each file is replaced atomically, and none is until all are ready. A file
// that is up to date is not touched, and one that decogen did not write is
// never replaced. Three sorts of file that decogen wrote are removed: one in the support
// package that this version does not have, one there that only the output of an earlier
// version needs once that is gone, and a helper beside an output once nothing there uses
// it. Nothing else ever is.
func Write(files ...File) error {
	contents, replaces := map[string][]byte{}, map[string]func([]byte) bool{}
	for _, file := range files {
		if file.Path != "-" {
			contents[file.Path], replaces[file.Path] = file.Content, file.Replaces
		}
	}
	if err := disk.Write(contents, replaces); err != nil {
		return err
	}
	// Looking after the write makes this hold for two runs at once as well.
	dirs, copies := map[string]bool{}, map[string]bool{}
	for path, content := range contents {
		if parts.VersionOf(content) > 0 {
			copies[parts.Locate(path, content)] = true
		} else {
			dirs[filepath.Dir(path)] = true
		}
	}
	var obsolete []string
	for dir := range dirs {
		unused, _ := leftover.Helpers(dir, nil)
		obsolete = append(obsolete, unused...)
	}
	for dir := range copies {
		outdated, err := outdatedParts(dir)
		if err != nil {
			return err
		}
		obsolete = append(obsolete, outdated...)
	}
	for _, path := range obsolete {
		if err := os.Remove(path); err != nil && !os.IsNotExist(err) {
			return err
		}
		_ = os.Remove(filepath.Dir(path)) // fails, rightly, unless it is empty
	}
	return nil
}

// outdatedParts returns the files of the copy in dir that served only an earlier version.
func outdatedParts(dir string) (paths []string, _ error) {
	var released []parts.Found
	for _, found := range parts.Find(dir) {
		if found.Obsolete() {
			paths = append(paths, found.Path)
		} else if found.Version > 0 && parts.IsReleased(found.File) {
			released = append(released, found)
		}
	}
	if len(released) == 0 {
		return paths, nil
	}
	// Only if no other module can import the copy does a search of its own find all its users.
	module := load.New(context.Background()).Module(dir)
	if isPrivate := strings.Contains(strings.TrimPrefix(module.ImportPath(dir), module.Path), "/internal/"); !isPrivate {
		return paths, nil
	}
	used, err := usedParts(module, dir, nil)
	for _, found := range released {
		if !used[found.File] {
			paths = append(paths, found.Path)
		}
	}
	return paths, err
}
