package generator

import (
	"os"
	"path/filepath"

	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/generator/internal/leftover"
)

// Write saves files, creating folders as needed and skipping the path "-".
//
// Each file is replaced atomically, and none is until all are ready. A file
// that is up to date is not touched, and one that decogen did not write is
// never replaced. A helper file from before there was a support package is
// removed from their folders once nothing there uses it; nothing else ever is.
func Write(files ...File) error {
	contents := map[string][]byte{}
	for _, file := range files {
		if file.Path != "-" {
			contents[file.Path] = file.Content
		}
	}
	if err := disk.Write(contents); err != nil {
		return err
	}
	// Looking after the write makes this hold for two runs at once as well.
	dirs := map[string]bool{}
	for path := range contents {
		dirs[filepath.Dir(path)] = true
	}
	for dir := range dirs {
		unused, _ := leftover.Helpers(dir, nil)
		for _, path := range unused {
			if err := os.Remove(path); err != nil && !os.IsNotExist(err) {
				return err
			}
		}
	}
	return nil
}
