package load

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/decogen/decogen/internal/names"
)

// A Module is a go.mod file. The zero value stands for no module.
type Module struct {
	Dir, Path string
	Go        string // the version on its go line, or ""
	requires  []string
	siblings  []string // the modules of its workspace
}

// Module returns the module that holds dir, which need not exist.
func (l *Loader) Module(dir string) Module {
	m, ok := l.modules[dir]
	if ok {
		return m
	}
	if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil {
		m = Module{Dir: dir, Path: modfile.ModulePath(data), siblings: workspace(dir)}
		if file, err := modfile.ParseLax("go.mod", data, nil); err == nil { // else the go command will report it
			if file.Go != nil {
				m.Go = file.Go.Version
			}
			for _, require := range file.Require {
				m.requires = append(m.requires, require.Mod.Path)
			}
		}
	} else if parent := filepath.Dir(dir); parent != dir {
		m = l.Module(parent)
	}
	l.modules[dir] = m
	return m
}

// workspace returns the paths of the modules in the go.work that covers dir, if one does.
func workspace(dir string) (modules []string) {
	file := Env(nil).get("GOWORK")
	for ; file == "" || file == "auto"; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.work")); err == nil || dir == filepath.Dir(dir) {
			file = filepath.Join(dir, "go.work")
		}
	}
	data, _ := os.ReadFile(file) // there need be none, or it may be "off"
	work, err := modfile.ParseWork(file, data, nil)
	if err != nil {
		return nil // the go command will report it
	}
	for _, use := range work.Use {
		if !filepath.IsAbs(use.Path) {
			use.Path = filepath.Join(filepath.Dir(file), use.Path)
		}
		if data, err := os.ReadFile(filepath.Join(use.Path, "go.mod")); err == nil {
			modules = append(modules, modfile.ModulePath(data))
		}
	}
	return modules
}

// Locate returns dir, or its real path if only that lies in a module.
func (l *Loader) Locate(dir string) string {
	if l.Module(dir).Dir == "" {
		return Real(dir)
	}
	return dir
}

// ImportPath returns the import path of dir, a folder of m.
func (m Module) ImportPath(dir string) string {
	rel, err := filepath.Rel(m.Dir, dir)
	if m.Dir == "" || err != nil {
		return "_" + filepath.ToSlash(dir)
	}
	if m.Path == "std" {
		return filepath.ToSlash(rel)
	}
	return path.Join(m.Path, filepath.ToSlash(rel))
}

// Provides reports whether m, a module that it requires or one of its workspace holds a package.
func (m Module) Provides(importPath string) bool {
	if module, ok := names.Libraries[importPath]; ok {
		return m.Path == module || slices.Contains(m.requires, module)
	}
	holds := func(module string) bool { return strings.HasPrefix(importPath+"/", module+"/") }
	return names.Standard(importPath) || holds(m.Path) || slices.ContainsFunc(m.requires, holds) || slices.ContainsFunc(m.siblings, holds)
}
