package gowrap

import (
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/skim"
)

// write spells a type as it is written, with the qualifiers that the output needs.
func (at scope) write(expr ast.Expr) string {
	switch e := expr.(type) {
	case nil:
		return ""
	case *ast.Ident:
		if arg, ok := at.args[e.Name]; ok {
			return arg
		} else if obj := at.resolve(e); obj != nil {
			return at.qualify(obj, e.Pos())
		}
	case *ast.SelectorExpr:
		if obj := at.resolve(e); obj != nil {
			at.needs[types.ExprString(e.X)] = obj.Pkg().Path()
		}
	case *ast.StarExpr:
		return "*" + at.write(e.X)
	case *ast.Ellipsis:
		return "..." + at.write(e.Elt)
	case *ast.ArrayType:
		return "[" + at.write(e.Len) + "]" + at.write(e.Elt)
	case *ast.MapType:
		return "map[" + at.write(e.Key) + "]" + at.write(e.Value)
	case *ast.ChanType:
		return map[ast.ChanDir]string{ast.SEND: "chan<- ", ast.RECV: "<-chan ", ast.SEND | ast.RECV: "chan "}[e.Dir] + at.write(e.Value)
	case *ast.FuncType:
		return "func(" + at.fields(e.Params, ", ") + ") (" + at.fields(e.Results, ", ") + ")"
	case *ast.StructType:
		return "struct{\n" + at.fields(e.Fields, "\n") + "\n}"
	case *ast.InterfaceType:
		return at.literal(e)
	case *ast.IndexExpr:
		return at.write(e.X) + "[" + at.write(e.Index) + "]"
	case *ast.IndexListExpr:
		args := make([]string, len(e.Indices))
		for i, arg := range e.Indices {
			args[i] = at.write(arg)
		}
		return at.write(e.X) + "[" + strings.Join(args, ", ") + "]"
	case *ast.ParenExpr:
		return "(" + at.write(e.X) + ")"
	case *ast.UnaryExpr:
		return e.Op.String() + at.write(e.X)
	case *ast.BinaryExpr:
		return at.write(e.X) + " " + e.Op.String() + " " + at.write(e.Y)
	}
	return types.ExprString(expr)
}

// qualify writes the name of obj, which is used at pos without a qualifier.
func (at scope) qualify(obj types.Object, pos token.Pos) string {
	qualifier := obj.Pkg().Name()
	switch dotted := obj.Pkg() != at.obj.Pkg(); {
	case obj.Pkg() == at.home && !at.away, dotted && slices.Contains(at.program.File(at.top.Pos()).Imports, skim.Import{Name: ".", Path: obj.Pkg().Path()}):
		return obj.Name()
	case !obj.Exported():
		at.fault(pos, "%s is unexported, so the output's package cannot name it; export it, or generate into its own package", obj.Name())
	case obj.Pkg() == at.home:
		qualifier = at.alias()
	default:
		at.needs[qualifier] = obj.Pkg().Path()
	}
	return qualifier + "." + obj.Name()
}

// fields writes each as its names, a space and its type, so an unnamed one starts with the space.
func (at scope) fields(list *ast.FieldList, separator string) string {
	var texts []string
	for i := 0; list != nil && i < len(list.List); i++ {
		field := list.List[i]
		text := strings.Join(fieldNames(&ast.FieldList{List: list.List[i : i+1]}), ", ") + " " + at.write(field.Type)
		if field.Tag != nil {
			text += " " + field.Tag.Value
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, separator)
}

// literal writes an interface literal, on one line if the source has it so.
func (at scope) literal(iface *ast.InterfaceType) string {
	var elements []string
	for _, field := range iface.Methods.List {
		text := at.write(field.Type)
		if len(field.Names) > 0 {
			text = field.Names[0].Name + strings.TrimPrefix(text, "func")
		}
		elements = append(elements, text)
	}
	switch text := strings.Join(elements, "\n"); {
	case text == "":
		return "interface{}"
	case len(elements) == 1 && at.program.Position(iface.Pos()).Line == at.program.Position(iface.End()).Line:
		formatted, _ := format.Source([]byte("type _ interface{ " + text + " }")) // it was parsed once
		return strings.TrimSpace(strings.TrimPrefix(string(formatted), "type _ "))
	default:
		return "interface {\n" + text + "\n}"
	}
}
