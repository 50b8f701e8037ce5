package generator

import (
	"os"
	"strings"

	"github.com/decogen/decogen/generator/internal/disk"
	"github.com/decogen/decogen/internal/emit"
)

// Write saves files, creating folders as needed and skipping the path "-".
//
// Each file is replaced atomically, and none is until all are ready. A file
// that is up to date is not touched, and one that decogen did not write is
// never replaced.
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
	// A helper that tests alone used to need may now be in the package proper.
	// Looking after the write makes this hold for two runs at once as well.
	for path := range contents {
		testCopy := strings.TrimSuffix(strings.TrimSuffix(path, ".go"), "_test") + "_test.go"
		if !superseded(testCopy, exists) {
			continue
		}
		if old, err := os.ReadFile(testCopy); err == nil && emit.Generated(old) {
			if err := os.Remove(testCopy); err != nil && !os.IsNotExist(err) {
				return err
			}
		}
	}
	return nil
}
