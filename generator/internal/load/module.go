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
}

// Module returns the module that holds dir, which need not exist.
func (l *Loader) Module(dir string) Module {
	m, ok := l.modules[dir]
	if ok {
		return m
	}
	if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil {
		m = Module{Dir: dir, Path: modfile.ModulePath(data)}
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

// Provides reports whether m, or a module that it requires, holds a package.
func (m Module) Provides(importPath string) bool {
	if module, ok := names.Libraries[importPath]; ok {
		return m.Path == module || slices.Contains(m.requires, module)
	}
	holds := func(module string) bool { return strings.HasPrefix(importPath+"/", module+"/") }
	return names.Standard(importPath) || holds(m.Path) || slices.ContainsFunc(m.requires, holds)
}
