package generator

import (
	"os"
	"path/filepath"

	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/generator/internal/leftover"
	"github.com/decogen/decogen/generator/internal/parts"
)

// Write saves files, creating folders as needed and skipping the path "-".
//
// Each file is replaced atomically, and none is until all are ready. A file
// that is up to date is not touched, and one that decogen did not write is
// never replaced. Two sorts of file that an earlier version wrote are removed: one in
// the support package that this version does not have, and a helper beside an output
// once nothing there uses it. Nothing else ever is.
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
		for _, found := range parts.Find(dir) {
			if found.Obsolete() {
				obsolete = append(obsolete, found.Path)
			}
		}
	}
	for _, path := range obsolete {
		if err := os.Remove(path); err != nil && !os.IsNotExist(err) {
			return err
		}
		_ = os.Remove(filepath.Dir(path)) // fails, rightly, unless it is empty
	}
	return nil
}
