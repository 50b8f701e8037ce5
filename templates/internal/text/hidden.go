package text

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/decogen/decogen/internal/names"
)

// hiders returns the variables that a template declares in fn under the name of a parameter
// or result, which a helper then uses in their scope. In Go that would be the variable;
// here the two are kept apart, so the template does not do what it seems to.
func hiders(fn *ast.FuncDecl) (found []*ast.Ident) {
	ast.PreorderStack(fn, nil, func(node ast.Node, stack []ast.Node) bool {
		declared, values := declarations(node)
		for i, expr := range declared {
			own, ok := expr.(*ast.Ident)
			if !ok || own.Name != names.Plain(own.Name) {
				continue
			}
			scope, from := scopeOf(node, stack)
			copied := len(values) == len(declared) && is(values[i], names.Var(own.Name))
			if hides(scope, from, own.Name, copied) {
				found = append(found, own)
			}
		}
		return true
	})
	return found
}

func is(node ast.Node, name string) bool {
	ident, ok := node.(*ast.Ident)
	return ok && ident.Name == name
}

// declarations returns the variables that node declares, and their values.
func declarations(node ast.Node) (declared, values []ast.Expr) {
	switch n := node.(type) {
	case *ast.AssignStmt:
		if n.Tok == token.DEFINE {
			return n.Lhs, n.Rhs
		}
	case *ast.RangeStmt:
		if n.Tok == token.DEFINE {
			return []ast.Expr{n.Key, n.Value}, nil
		}
	case *ast.ValueSpec:
		for _, name := range n.Names {
			declared = append(declared, name)
		}
		return declared, n.Values
	case *ast.FuncLit:
		for _, field := range n.Type.Params.List {
			for _, name := range field.Names {
				declared = append(declared, name)
			}
		}
	}
	return declared, nil
}

// scopeOf returns the node that the variables of node can be used in, and from where.
func scopeOf(node ast.Node, stack []ast.Node) (ast.Node, token.Pos) {
	switch n := node.(type) {
	case *ast.RangeStmt:
		return n.Body, n.Body.Pos()
	case *ast.FuncLit:
		return n.Body, n.Body.Pos()
	case *ast.ValueSpec:
		return stack[len(stack)-3], n.End() // past its declaration, and the statement of that
	}
	return stack[len(stack)-1], node.End()
}

// hides reports whether the method's own variable called name is used in scope, after
// from, while the template's may differ from it. They are the same if one has been copied.
func hides(scope ast.Node, from token.Pos, name string, same bool) (used bool) {
	mentions := func(exprs []ast.Expr, name string) bool {
		return slices.ContainsFunc(exprs, func(expr ast.Expr) bool {
			return slices.ContainsFunc(slices.Collect(ast.Preorder(expr)), func(node ast.Node) bool { return is(node, name) })
		})
	}
	ast.Inspect(scope, func(node ast.Node) bool {
		if node == nil || node.End() <= from {
			return false
		}
		if assign, ok := node.(*ast.AssignStmt); ok && assign.Pos() >= from {
			if mentions(assign.Lhs, names.Var(name)) && mentions(assign.Rhs, name) {
				same = true
				return false
			}
			same = same && !mentions(assign.Lhs, name)
		}
		used = used || !same && is(node, names.Var(name))
		return true
	})
	return used
}
