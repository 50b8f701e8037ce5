package gowrap

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// A source reads an interface from its syntax, since templates see it as it is written.
type source struct {
	program    *load.Program
	top        types.Object   // the interface
	home       *types.Package // the interface's
	away       bool           // the output is in another package
	nameBlanks bool           // results called _ get a name too

	needs map[string]string // the import paths of the qualifiers in signatures
	errs  diag.List
}

// A scope is where a type is written: the declaration of obj.
type scope struct {
	*source
	obj  types.Object
	args map[string]string // what its type parameters stand for
}

func (s *source) alias() string { return "_source" + names.Upper(s.home.Name()) }

func (s *source) inputs() (*Inputs, error) {
	obj := s.top
	s.needs = map[string]string{}
	pos, spec := s.program.Position(obj.Pos()), s.program.TypeSpec(obj)
	if spec == nil {
		return nil, diag.At(pos, "%s is not an interface", obj.Name())
	}
	at := scope{s, obj, map[string]string{}}
	in := &Inputs{Interface: Interface{Name: obj.Name(), Type: at.qualify(obj, obj.Pos()), Methods: map[string]Method{}}}
	if s.away {
		in.Imports = append(in.Imports, s.alias()+" "+strconv.Quote(s.home.Path()))
	}
	for _, imp := range s.program.File(obj.Pos()).Imports {
		if imp.Path != "C" {
			in.Imports = append(in.Imports, imp.Name+" "+strconv.Quote(imp.Path))
		}
	}
	if params := fieldNames(spec.TypeParams); len(params) > 0 {
		for _, name := range params {
			at.args[name] = name
		}
		in.Interface.Generics.Types, in.Interface.Generics.Params = "["+at.fields(spec.TypeParams, ", ")+"]", "["+strings.Join(params, ", ")+"]"
	}
	if at.collect(spec.Type, in.Interface.Methods, 0); len(in.Interface.Methods) == 0 && s.errs.Err() == nil {
		s.errs.At(pos, "%s has no methods", obj.Name())
	}
	return in, s.errs.Err()
}

func fieldNames(list *ast.FieldList) (all []string) {
	for i := 0; list != nil && i < len(list.List); i++ {
		for _, name := range list.List[i].Names {
			all = append(all, name.Name)
		}
	}
	return all
}

func (at scope) fault(pos token.Pos, format string, args ...any) {
	at.errs.At(at.program.Position(pos), format, args...)
}

// collect adds the methods of the interface that expr writes or names, unless they are there.
func (at scope) collect(expr ast.Expr, methods map[string]Method, depth int) {
	var args []ast.Expr
	switch e := ast.Unparen(expr).(type) {
	case *ast.InterfaceType:
		for _, field := range e.Methods.List {
			if len(field.Names) > 0 && methods[field.Names[0].Name].Name == "" {
				methods[field.Names[0].Name] = at.method(field)
			}
		}
		for _, field := range e.Methods.List {
			if len(field.Names) == 0 {
				at.collect(field.Type, methods, depth)
			}
		}
		return
	case *ast.IndexExpr:
		expr, args = e.X, []ast.Expr{e.Index}
	case *ast.IndexListExpr:
		expr, args = e.X, e.Indices
	}
	obj := at.resolve(ast.Unparen(expr))
	switch name := types.ExprString(expr); {
	case obj == nil && name == "any":
	case obj == nil && name == "error":
		if methods["Error"].Name == "" {
			methods["Error"] = Method{Name: "Error", Results: List{{Name: "s1", Type: "string"}}}
		}
	case obj == nil || at.program.TypeSpec(obj) == nil || depth > 100: // it embeds itself
		at.fault(expr.Pos(), "%s is not an interface of methods, or does not compile", at.obj.Name())
	default:
		spec, inner := at.program.TypeSpec(obj), scope{at.source, obj, map[string]string{}}
		for i, name := range fieldNames(spec.TypeParams) {
			if i < len(args) {
				inner.args[name] = at.write(args[i])
			}
		}
		inner.collect(spec.Type, methods, depth+1)
	}
}

// resolve returns the package-level declaration that expr names, or nil.
func (at scope) resolve(expr ast.Expr) types.Object {
	switch e := expr.(type) {
	case *ast.Ident:
		return cmp.Or(at.obj.Pkg().Scope().Lookup(e.Name), at.imported(".", e.Name))
	case *ast.SelectorExpr:
		return at.imported(types.ExprString(e.X), e.Sel.Name)
	}
	return nil
}

// imported returns the declaration of name in the package that is imported as qualifier, or nil.
func (at scope) imported(qualifier, name string) types.Object {
	for _, imp := range at.program.File(at.obj.Pos()).Imports {
		for _, pkg := range at.obj.Pkg().Imports() {
			if obj := pkg.Scope().Lookup(name); obj != nil && pkg.Path() == imp.Path && cmp.Or(imp.Name, pkg.Name()) == qualifier {
				return obj
			}
		}
	}
	return nil
}

func (at scope) method(field *ast.Field) Method {
	texts := func(group *ast.CommentGroup) (all []string) {
		for i := 0; group != nil && i < len(group.List); i++ {
			all = append(all, group.List[i].Text)
		}
		return all
	}
	m := Method{Name: field.Names[0].Name, Doc: texts(field.Doc), Comment: texts(field.Comment)}
	if !token.IsExported(m.Name) && (at.away || at.obj.Pkg() != at.home) {
		at.fault(field.Pos(), "%s is unexported, so only package %s can implement it; generate into that package", m.Name, at.obj.Pkg().Path())
	}
	at.signature(&m, field.Type.(*ast.FuncType))
	return m
}
