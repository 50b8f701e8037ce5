package leftover

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/skim"
)

// LostTarget returns the name of a type that the generated file f decorates and that its package
// no longer declares, for any system or tag, or "". It looks no further than f's module.
func LostTarget(loader *load.Loader, f *skim.File) string {
	for _, d := range f.Decls {
		qualifier, name := targetIn(d)
		if name == "" {
			continue
		}
		files := loader.Folder(homeOf(loader, f, qualifier))
		declares := func(f *skim.File) bool { return load.Declaration(f, name) != nil }
		if len(files) > 0 && !slices.ContainsFunc(files, declares) {
			return name
		}
	}
	return ""
}

// targetIn returns the type that d is about, if d is one of the two declarations that name a target:
//
//	func ChainStore(base Store, ...) Store
//	var _ ListAPI = (*list.List)(nil)
func targetIn(d *skim.Decl) (qualifier, name string) {
	text := string(d.Text())
	if !strings.HasPrefix(text, "func Chain") && !strings.HasPrefix(text, "func chain") && !strings.HasPrefix(text, "var _ ") {
		return "", ""
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+text, parser.SkipObjectResolution)
	if err != nil {
		return "", ""
	}
	switch decl := file.Decls[0].(type) {
	case *ast.FuncDecl:
		if params := decl.Type.Params.List; len(params) > 0 {
			return typeName(params[0].Type)
		}
	case *ast.GenDecl:
		for _, value := range decl.Specs[0].(*ast.ValueSpec).Values {
			if conversion, ok := value.(*ast.CallExpr); ok {
				return typeName(conversion.Fun)
			}
		}
	}
	return "", ""
}

// typeName returns the name in a type such as (*list.List) or Store[T].
func typeName(expr ast.Expr) (qualifier, name string) {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		return "", expr.Name
	case *ast.SelectorExpr:
		_, qualifier = typeName(expr.X)
		return qualifier, expr.Sel.Name
	case *ast.StarExpr:
		return typeName(expr.X)
	case *ast.IndexExpr:
		return typeName(expr.X)
	case *ast.IndexListExpr:
		return typeName(expr.X)
	}
	return "", ""
}

// homeOf returns the folder of the package that f calls qualifier, or "" if it is in another module.
func homeOf(loader *load.Loader, f *skim.File, qualifier string) string {
	dir := filepath.Dir(f.Path)
	if qualifier == "" {
		return dir
	}
	module := loader.Module(dir)
	for _, imp := range f.Imports {
		isNamedSo := imp.Name == qualifier || imp.Name == "" && path.Base(imp.Path) == qualifier
		if below, inModule := strings.CutPrefix(imp.Path+"/", module.Path+"/"); isNamedSo && inModule {
			return filepath.Join(module.Dir, below)
		}
	}
	return ""
}
