package describe

import (
	"fmt"
	"go/types"
	"strings"
)

// An Output is the package that generated code goes into.
type Output struct {
	Path string // its import path; that of an external test package ends in _test
	Test bool   // the code goes into a _test.go file

	Support, Adapters string // as in model.Target
}

// nameable returns the reason why the output cannot name obj, or nil.
func (d *Describer) nameable(obj types.Object) error {
	pkg := obj.Pkg()
	if pkg == nil || pkg == types.Unsafe {
		return nil
	}
	name := pkg.Name() + "." + obj.Name()
	same := pkg.Path() == d.Out.Path
	tests := d.Out.Test && d.Out.Path == pkg.Path()+"_test"
	file := d.Program.File(obj.Pos())
	switch inTest := file != nil && file.Test(); {
	case inTest && same && !d.Out.Test:
		return fmt.Errorf("%s is declared in a test file; end the name in --out with _test.go", name)
	case same:
		return nil
	case inTest && !tests:
		return fmt.Errorf("%s is declared in a test file, which no other package can import; generate into its own package", name)
	case !obj.Exported():
		return fmt.Errorf("%s is unexported, so package %s cannot name it; export it, or generate into its own package", name, d.Out.Path)
	case tests:
		return nil
	case pkg.Name() == "main":
		return fmt.Errorf("%s is declared in package main, which cannot be imported; generate into that package, or move the type", name)
	case !Importable(pkg.Path(), strings.TrimSuffix(d.Out.Path, "_test")):
		return fmt.Errorf("%s is in the internal package %s, which %s may not import; export an alias of it, or generate closer to it", name, pkg.Path(), d.Out.Path)
	}
	if chain := d.Program.ImportChain(pkg.Path(), d.Out.Path, d.cleared); chain != nil {
		return fmt.Errorf("naming %s would make an import cycle: %s imports %s; generate into another package with --out",
			name, d.Out.Path, strings.Join(chain, " imports "))
	}
	return nil
}

// Importable applies the go command's rules for internal and vendor folders.
func Importable(path, by string) bool {
	i := strings.LastIndex("/"+path+"/", "/internal/")
	return !strings.HasPrefix(path, "vendor/") && (i < 0 || i > 0 && strings.HasPrefix(by+"/", path[:i]))
}
