package load

import (
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// Verify type-checks the file at path, function bodies and all, and returns
// its faults. The file must be in the overlay, and so must the packages in added,
// by import path and folder. If one of its imports cannot be loaded yet, nothing
// can be said and there are no faults.
func (l *Loader) Verify(path string, tags []string, env Env, added map[string]string) []Fault {
	dir := filepath.Dir(path)
	c := l.catalog(dir, tags, env)
	for id, folder := range added {
		c.byPath[id] = &packages.Package{ID: id, Name: PackageName(l.read(folder, nil)), Dir: folder}
	}
	meta := &packages.Package{ID: l.Module(dir).ImportPath(dir), Dir: dir}
	if len(GoFiles(dir)) > 0 {
		c.list(dir)
		if listed, err := c.find(dir); err == nil {
			meta = listed
		}
	}
	p := l.newProgram(c, nil)
	if strings.HasSuffix(path, "_test.go") {
		p.tested = meta
	}
	p.unit(meta)
	s := p.sources[path]
	if s == nil {
		return nil
	}
	s.whole, p.roots = true, []*unit{s.unit}
	p.nameImports(s)
	for _, imp := range s.Imports {
		if p.imported(s, imp.Path) == nil {
			return nil
		}
	}
	for _, d := range s.Decls {
		p.reach(d, everything)
	}
	p.check()
	return slices.DeleteFunc(p.faults, func(f Fault) bool { return f.Pos.Filename != path || strings.HasPrefix(f.Message, "\t") })
}
