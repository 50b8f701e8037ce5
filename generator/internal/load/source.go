package load

import (
	"bytes"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
)

// This file reads what the types of a load do not say: the source near a declaration.

// A Constant is a declared constant, as far as its source says without a type check.
type Constant struct {
	Name  string
	Value constant.Value // of kind Unknown, unless it is a literal
	Iota  bool           // its value is made of iota
}

// Constants returns the constants of the type obj that its package declares.
func (p *Program) Constants(obj *types.TypeName) []Constant {
	found, known := p.constants[obj]
	if known {
		return found
	}
	for _, s := range p.unitOf(obj).files {
		for _, d := range s.Decls {
			if d.Kind == token.CONST && bytes.Contains(d.Text(), []byte(obj.Name())) {
				found = append(found, constantsIn(d.Text(), obj.Name())...)
			}
		}
	}
	p.constants[obj] = found
	return found
}

// constantsIn returns the constants of the named type in the text of one declaration.
func constantsIn(declaration []byte, typeName string) (found []Constant) {
	file, err := parser.ParseFile(token.NewFileSet(), "", append([]byte("package p\n"), declaration...), parser.SkipObjectResolution)
	if err != nil || len(file.Decls) == 0 {
		return nil // code that does not parse declares nothing
	}
	isType := func(expr ast.Expr) bool {
		name, ok := expr.(*ast.Ident)
		return ok && name.Name == typeName
	}
	var last *ast.ValueSpec // a constant without a value repeats the type and the value of this one
	for _, spec := range file.Decls[0].(*ast.GenDecl).Specs {
		spec := spec.(*ast.ValueSpec)
		if last == nil || len(spec.Values) > 0 {
			last = spec
		}
		for i, name := range spec.Names[:min(len(spec.Names), len(last.Values))] {
			value, typed := last.Values[i], isType(last.Type)
			if conversion, ok := value.(*ast.CallExpr); ok && isType(conversion.Fun) && len(conversion.Args) == 1 {
				value, typed = conversion.Args[0], true
			}
			if typed && name.Name != "_" {
				found = append(found, Constant{name.Name, literalValue(value), usesIota(value)})
			}
		}
	}
	return found
}

func literalValue(expr ast.Expr) constant.Value {
	switch expr := expr.(type) {
	case *ast.BasicLit:
		return constant.MakeFromLiteral(expr.Value, expr.Kind, 0)
	case *ast.UnaryExpr:
		if inner := literalValue(expr.X); expr.Op == token.SUB && inner.Kind() == constant.Int {
			return constant.UnaryOp(token.SUB, inner, 0)
		}
	}
	return constant.MakeUnknown()
}

func usesIota(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		if name, ok := node.(*ast.Ident); ok && name.Name == "iota" {
			return true
		}
	}
	return false
}

// MethodSource returns the text of obj's method of that name, or nil.
func (p *Program) MethodSource(obj *types.TypeName, name string) []byte {
	for _, d := range p.unitOf(obj).methods[obj.Name()] {
		if len(d.Names) > 0 && d.Names[0].Text == name {
			return d.Text()
		}
	}
	return nil
}

func (p *Program) unitOf(obj types.Object) *unit {
	if obj.Pkg() == nil || p.units[obj.Pkg().Path()] == nil {
		return &unit{}
	}
	return p.units[obj.Pkg().Path()]
}

// TypeSpec returns the syntax that declares the type obj, or nil.
func (p *Program) TypeSpec(obj types.Object) (found *ast.TypeSpec) {
	if file := p.syntax[p.fset.File(obj.Pos())]; file != nil {
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.TypeSpec); ok && spec.Pos() == obj.Pos() {
				return spec
			}
		}
	}
	return nil
}
