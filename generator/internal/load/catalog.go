package load

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"
)

// A catalog holds what the go command knows of packages, as one module sees
// them under one set of tags and variables. It holds no types: nothing is compiled.
type catalog struct {
	ctx    context.Context
	dir    string
	tags   []string
	env    Env
	asked  map[string]bool
	byPath map[string]*packages.Package
	byDir  map[string]*packages.Package // real paths, of listed packages only
	err    error                        // of the go command itself
}

// GOROOT returns the root of the go command in use, which need not be the one
// that built this program. It is empty if that command fails.
var GOROOT = sync.OnceValue(func() string {
	out, _ := exec.Command("go", "env", "GOROOT").Output() // listing packages will report the failure
	return strings.TrimSpace(string(out))
})

// Config returns the configuration for listing packages from dir.
func Config(ctx context.Context, dir string, tags []string, mode packages.LoadMode) *packages.Config {
	return Env(nil).config(ctx, dir, tags, mode)
}

func (e Env) config(ctx context.Context, dir string, tags []string, mode packages.LoadMode) *packages.Config {
	return &packages.Config{Context: ctx, Dir: dir, Mode: packages.NeedName | packages.NeedFiles | mode, Env: e.environment(tags)}
}

// list adds the packages at places, which are import paths or absolute
// folders, and all that they import. It runs the go command at most once.
func (c *catalog) list(places ...string) {
	var patterns []string
	for _, place := range places {
		if c.asked[place] || c.byPath[place] != nil {
			continue
		}
		c.asked[place] = true
		if rel, err := filepath.Rel(c.dir, place); filepath.IsAbs(place) && err == nil {
			place = "./" + filepath.ToSlash(rel)
		}
		patterns = append(patterns, place)
	}
	if len(patterns) == 0 {
		return
	}
	roots, err := List(c.env.config(c.ctx, c.dir, c.tags, packages.NeedImports|packages.NeedDeps), patterns...)
	if err != nil {
		c.err = GoError(err)
		return
	}
	for pkg := range packages.Postorder(roots) {
		if c.byPath[pkg.ID] == nil {
			c.byPath[pkg.ID] = pkg
		}
	}
	for _, pkg := range roots {
		if pkg.Dir != "" {
			c.byDir[Real(pkg.Dir)] = c.byPath[pkg.ID]
		}
	}
}

// GoError cuts an error of the go command down to what the command said.
func GoError(err error) error {
	if _, said, ok := strings.Cut(err.Error(), "stderr: "); ok {
		return errors.New(strings.TrimSpace(said))
	}
	return err
}

// find returns the package at place, which has been listed.
func (c *catalog) find(place string) (*packages.Package, error) {
	pkg := c.byPath[place]
	if filepath.IsAbs(place) {
		pkg = c.byDir[Real(place)]
	}
	switch {
	case pkg != nil && pkg.Dir != "":
		return pkg, nil
	case pkg != nil && len(pkg.Errors) > 0:
		return nil, errors.New(strings.Join(strings.Fields(pkg.Errors[0].Msg), " "))
	case c.err != nil:
		return nil, c.err
	}
	return nil, fmt.Errorf("the go command finds no package at %s; try \"go list\" there", place)
}

// chain returns a chain of imports that leads from one package to another, or
// nil. Packages in cleared are known to have none.
func (c *catalog) chain(from, to string, cleared map[string]bool) []string {
	if from == to {
		return []string{to}
	}
	pkg := c.byPath[from]
	if pkg == nil || cleared[from] {
		return nil
	}
	cleared[from] = true
	var next []string
	for _, imported := range pkg.Imports {
		next = append(next, imported.ID)
	}
	slices.Sort(next)
	for _, id := range next {
		if rest := c.chain(id, to, cleared); rest != nil {
			delete(cleared, from)
			return append([]string{from}, rest...)
		}
	}
	return nil
}

// TestFiles returns the test files of pkg that its build constraints select.
func TestFiles(pkg *packages.Package) []string {
	return slices.DeleteFunc(GoFiles(pkg.Dir), func(path string) bool {
		return !strings.HasSuffix(path, "_test.go") || slices.Contains(pkg.IgnoredFiles, path)
	})
}
