// Package fspath resolves the file paths that users write in flags and settings.
package fspath

import "path/filepath"

// Resolve returns the clean form of path, which starts at dir unless it is absolute.
//
// Unlike [filepath.Abs] it does not consult the working directory, because one
// process carries out the directives of many folders.
func Resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
