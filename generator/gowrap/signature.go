package gowrap

import (
	"go/ast"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// signature fills in the parameters and results of m, and makes up the names that they lack.
func (at scope) signature(m *Method, sig *ast.FuncType) {
	taken := map[string]bool{"err": sig.Results.NumFields() > 0}
	if sig.Params.NumFields() > 0 {
		first, qualified := sig.Params.List[0].Type.(*ast.SelectorExpr)
		taken["ctx"], m.AcceptsContext = qualified, qualified && first.Sel.Name == "Context"
	}
	take := func(name, stem string) string {
		for n := 1; name == "" || taken[name]; n++ {
			name = stem + strconv.Itoa(n)
		}
		taken[name] = true
		return name
	}
	var stems []string
	items := func(fields *ast.FieldList) (list List) {
		for i := 0; fields != nil && i < len(fields.List); i++ {
			field := fields.List[i]
			_, variadic := field.Type.(*ast.Ellipsis)
			for n := range max(len(field.Names), 1) {
				written := ""
				if stems = append(stems, stem(field.Type)); n < len(field.Names) {
					written = field.Names[n].Name
				}
				list = append(list, Item{Name: take(written, stem(field.Type)), Type: at.write(field.Type), Variadic: variadic})
			}
		}
		return list
	}
	m.Params = items(sig.Params)
	m.Results = items(sig.Results)
	if m.AcceptsContext {
		m.Params[0].Name = "ctx"
	}
	if last := len(m.Results) - 1; last >= 0 && m.Results[last].Type == "error" {
		m.ReturnsError, m.Results[last].Name = true, "err"
	}
	// A _ that is left could not be passed on. It is named last, which changes no other name.
	if i := slices.IndexFunc(slices.Concat(m.Params, m.Results), func(item Item) bool { return item.Name == "_" }); i >= 0 && i < len(m.Params) {
		m.Params[i].Name = take("", stems[i])
	} else if i >= 0 && at.nameBlanks {
		m.Results[i-len(m.Params)].Name = take("", stems[i])
	}
}

// stem returns what the made-up name of a value of a type starts with.
func stem(expr ast.Expr) string {
	switch e := expr.(type) {
	case *ast.Ident:
		first, _ := utf8.DecodeRuneInString(e.Name)
		return string(unicode.ToLower(first))
	case *ast.SelectorExpr:
		return stem(e.Sel)
	case *ast.StarExpr:
		return stem(e.X) + "p"
	case *ast.ArrayType:
		return stem(e.Elt) + "a"
	case *ast.MapType:
		return "m"
	case *ast.ChanType:
		return "ch"
	case *ast.FuncType:
		return "f"
	case *ast.StructType:
		return "st"
	}
	return "p"
}
