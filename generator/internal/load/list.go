package load

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// List is [packages.Load], for a module whose go.mod may be behind its imports.
//
// An earlier directive may have written a file that imports a library. If a dependency
// requires that library and go.mod does not, the go command lists nothing until go.mod is
// updated. That is the user's to do, once all is generated, so List lets it update a copy.
func List(config *packages.Config, patterns ...string) ([]*packages.Package, error) {
	pkgs, err := packages.Load(config, patterns...)
	if err == nil || !strings.Contains(err.Error(), "updates to go.mod needed") {
		return pkgs, err
	}
	scratch, scratchErr := os.MkdirTemp("", "decogen")
	if scratchErr != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // nothing depends on it
	if copyModFiles(config.Dir, scratch) != nil {
		return nil, err
	}
	lenient := *config
	lenient.BuildFlags = append(slices.Clip(config.BuildFlags), "-mod=mod", "-modfile="+filepath.Join(scratch, "go.mod"))
	lenient.Env = append(slices.Clip(config.Env), "GOPROXY=off", "GONOPROXY=none") // or it would search for each import that is missing
	if pkgs, retryErr := packages.Load(&lenient, patterns...); retryErr == nil {
		return pkgs, nil
	}
	return nil, err
}

// copyModFiles copies the go.mod and go.sum of the module that holds dir into the folder to.
func copyModFiles(dir, to string) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil && dir != filepath.Dir(dir) {
		return copyModFiles(filepath.Dir(dir), to)
	}
	goSum, _ := os.ReadFile(filepath.Join(dir, "go.sum")) // there need be none
	return errors.Join(err, os.WriteFile(filepath.Join(to, "go.mod"), goMod, 0o600), os.WriteFile(filepath.Join(to, "go.sum"), goSum, 0o600))
}
