// Package disk writes generated files so that nothing can be lost.
package disk

import (
	"crypto/rand"
	"errors"
	"fmt"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/emit"
)

// Replaceable returns an error if there is something at path that decogen did
// not write. flag is the one that would choose another place.
func Replaceable(path, flag string) error {
	_, err := current(path, flag, nil)
	return err
}

// current returns the text that decogen wrote to path, if any.
func current(path, flag string, replaces func([]byte) bool) (string, error) {
	data, err := os.ReadFile(path)
	text := emit.Text(data)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", nil
	case err != nil:
		return "", fmt.Errorf("cannot write %s: %w", diag.Short(path), cause(err))
	case emit.Generated(data) || emit.Truncated(text) || replaces != nil && replaces(data):
		return text, nil
	}
	return "", diag.At(token.Position{Filename: path, Line: 1, Column: 1},
		"decogen did not write this file, and will not overwrite it; move it, or choose another name with %s", flag)
}

// Write gives each path its content. It first writes every changed file under
// a temporary name, so that a full disk or a read-only folder changes nothing.
// replaces may pick, for a path, a file of another's that is to be replaced.
func Write(contents map[string][]byte, replaces map[string]func([]byte) bool) (err error) {
	type staged struct{ temporary, path string }
	var ready []staged
	var created []string // folders, outermost first
	defer func() {
		if err != nil {
			for _, file := range ready {
				_ = os.Remove(file.temporary) // err is what matters
			}
			for _, dir := range slices.Backward(created) {
				_ = os.Remove(dir) // fails, rightly, unless it is empty
			}
		}
	}()
	for _, path := range slices.Sorted(maps.Keys(contents)) {
		old, err := current(path, map[bool]string{true: "--out", false: "-o"}[replaces[path] == nil], replaces[path])
		if err != nil {
			return err
		}
		if old == string(contents[path]) {
			continue
		}
		target := path
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			target = resolved // keep the link
		}
		created = append(created, missing(filepath.Dir(target))...)
		// The dot hides the file from the go command, which may be running.
		temporary := filepath.Join(filepath.Dir(target), ".decogen-"+strings.ToLower(rand.Text()))
		ready = append(ready, staged{temporary, target})
		if err := stage(temporary, target, contents[path]); err != nil {
			return fmt.Errorf("cannot write %s: %w", diag.Short(path), cause(err))
		}
	}
	for _, file := range ready {
		if err := os.Rename(file.temporary, file.path); err != nil {
			return fmt.Errorf("cannot replace %s: %w", diag.Short(file.path), cause(err))
		}
	}
	return nil
}

func stage(temporary, target string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(temporary, content, 0o666); err != nil {
		return err
	}
	if info, err := os.Stat(target); err == nil {
		return os.Chmod(temporary, info.Mode().Perm())
	}
	return nil
}

// missing lists the folders that making dir would create, outermost first.
func missing(dir string) []string {
	if _, err := os.Stat(dir); err == nil || filepath.Dir(dir) == dir {
		return nil
	}
	return append(missing(filepath.Dir(dir)), dir)
}

// cause drops the name of a temporary file from an error.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
