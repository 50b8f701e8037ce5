package load

import (
	"testing"

	"golang.org/x/tools/go/packages"
)

// UseFullLoad makes loads in t take their types from a plain go/packages load
// of every declaration of every dependency.
func UseFullLoad(t *testing.T) {
	t.Helper()
	t.Cleanup(func() { checkProgram = (*Program).check })
	checkProgram = func(p *Program) {
		var paths []string
		for _, u := range p.roots {
			paths = append(paths, u.path)
		}
		if len(paths) == 0 {
			return
		}
		config := Config(t.Context(), p.catalog.dir, p.catalog.tags, packages.LoadAllSyntax)
		config.Fset, config.Tests = p.fset, p.tested != nil
		pkgs, err := packages.Load(config, paths...)
		if err != nil || packages.PrintErrors(pkgs) > 0 {
			t.Fatal("the full load failed: ", err)
		}
		for pkg := range packages.Postorder(pkgs) {
			for _, file := range pkg.Syntax {
				p.syntax[p.fset.File(file.FileStart)] = file
			}
			if u := p.units[pkg.PkgPath]; u != nil && (u.types == nil || pkg.ID != pkg.PkgPath) { // prefer the test variant
				u.types = pkg.Types
			}
		}
	}
}
