package names

import (
	"go/ast"
	"go/token"
)

// A use is an identifier that names something in scope: not a selector, a
// field, a method or a label.
type use struct {
	ident  *ast.Ident
	fn     *function // nil outside a function
	inBody bool      // parameters are in scope here
	dotted bool      // followed by a selector
}

// A function is an outermost func declaration, literal or type. It is treated
// as a single scope: a name means one thing throughout.
type function struct {
	declared Scope
	uses     []*use
}

// A declaration is the uses of one top-level declaration.
type declaration struct {
	uses      []*use
	functions []*function
}

// collector walks one declaration.
type collector struct {
	decl   *declaration
	fn     *function
	inBody bool
}

func (c collector) Visit(node ast.Node) ast.Visitor {
	switch n := node.(type) {
	case *ast.Ident:
		c.add(n)
	case *ast.FuncDecl:
		c = c.enter()
		if n.Recv != nil {
			c.declareFields(n.Recv)
			ast.Walk(c, n.Recv)
		}
		c.function(n.Type, n.Body)
		return nil
	case *ast.FuncLit:
		c.enter().function(n.Type, n.Body)
		return nil
	case *ast.FuncType:
		c = c.enter()
		c.declareFields(n.TypeParams, n.Params, n.Results)
	case *ast.SelectorExpr:
		if x, ok := n.X.(*ast.Ident); ok {
			c.add(x).dotted = true
		} else {
			ast.Walk(c, n.X)
		}
		return nil
	case *ast.StructType:
		c.members(n.Fields)
		return nil
	case *ast.InterfaceType:
		c.members(n.Methods)
		return nil
	case *ast.CompositeLit:
		c.literal(n)
		return nil
	case *ast.LabeledStmt:
		ast.Walk(c, n.Stmt)
		return nil
	case *ast.BranchStmt:
		return nil
	default:
		c.declarations(node)
	}
	return c
}

func (c collector) declarations(node ast.Node) {
	switch n := node.(type) {
	case *ast.AssignStmt:
		if n.Tok == token.DEFINE {
			c.declare(n.Lhs...)
		}
	case *ast.RangeStmt:
		if n.Tok == token.DEFINE {
			c.declare(n.Key, n.Value)
		}
	case *ast.ValueSpec:
		for _, name := range n.Names {
			c.declare(name)
		}
	case *ast.TypeSpec:
		c.declare(n.Name)
	}
}

func (c collector) enter() collector {
	if c.fn == nil {
		c.fn = &function{declared: Scope{}}
		c.decl.functions = append(c.decl.functions, c.fn)
	}
	return c
}

func (c collector) function(signature *ast.FuncType, body *ast.BlockStmt) {
	ast.Walk(c, signature)
	if body != nil {
		c.inBody = true
		ast.Walk(c, body)
	}
}

func (c collector) members(list *ast.FieldList) {
	for _, field := range list.List {
		ast.Walk(c, field.Type)
	}
}

// literal takes a plain identifier before a colon for a field's name, except
// in what is written as a map or array.
func (c collector) literal(lit *ast.CompositeLit) {
	keyed := false
	switch lit.Type.(type) {
	case *ast.MapType, *ast.ArrayType:
		keyed = true
	}
	if lit.Type != nil {
		ast.Walk(c, lit.Type)
	}
	for _, element := range lit.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok && !keyed {
			if key, ok := pair.Key.(*ast.Ident); ok && key.Name == Plain(key.Name) {
				element = pair.Value
			}
		}
		ast.Walk(c, element)
	}
}

func (c collector) add(ident *ast.Ident) *use {
	u := &use{ident: ident, fn: c.fn, inBody: c.inBody}
	if ident.Name != "_" {
		c.decl.uses = append(c.decl.uses, u)
		if c.fn != nil {
			c.fn.uses = append(c.fn.uses, u)
		}
	}
	return u
}

func (c collector) declare(exprs ...ast.Expr) {
	for _, expr := range exprs {
		if ident, ok := expr.(*ast.Ident); ok && c.fn != nil {
			c.fn.declared[ident.Name] = true
		}
	}
}

func (c collector) declareFields(lists ...*ast.FieldList) {
	for _, list := range lists {
		if list == nil {
			continue
		}
		for _, field := range list.List {
			for _, name := range field.Names {
				c.declare(name)
			}
		}
	}
}

// role returns what u refers to, and its name without a mark.
func (u *use) role() (role, string) {
	r, name := split(u.ident.Name)
	if r == plain && u.fn != nil && u.fn.declared[name] {
		return local, name
	}
	return r, name
}

// topLevel lists the names that decl declares in the package.
func topLevel(decl ast.Decl) (idents []*ast.Ident) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil {
			idents = append(idents, decl.Name)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				idents = append(idents, spec.Name)
			case *ast.ValueSpec:
				idents = append(idents, spec.Names...)
			}
		}
	}
	return idents
}
