package templates

import (
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
)

// signature writes m's parameters and results. Results are named if the
// source names them, or if named is set.
func signature(m *model.Method, named bool) *Statement {
	named = named || slices.ContainsFunc(m.Results, func(v *model.Var) bool { return v.Named })
	return Params(declarations(m.Params, true)...).Add(results(m.Results, named))
}

func results(vars []*model.Var, named bool) *Statement {
	switch {
	case len(vars) == 0:
		return Null()
	case named:
		return Params(declarations(vars, false)...)
	}
	return Params(typesOf(vars)...)
}

// declarations writes "name type" for each of vars. Unless spread is set, a
// variadic parameter is declared as the slice that it is.
func declarations(vars []*model.Var, spread bool) []Code {
	list := make([]Code, len(vars))
	for i, v := range vars {
		switch next := i + 1; {
		case next < len(vars) && vars[next].Type == v.Type && !vars[next].Variadic:
			list[i] = id(v.Ident)
		case spread:
			list[i] = id(v.Ident).Add(typeOf(v))
		default:
			list[i] = id(v.Ident).Add(id(v.Type))
		}
	}
	return list
}

func typeOf(v *model.Var) Code {
	if v.Variadic {
		return Op("...").Id(strings.TrimPrefix(string(v.Type), "[]"))
	}
	return id(v.Type)
}

func typesOf(vars []*model.Var) []Code { return each(vars, typeOf) }

func idents(vars []*model.Var) []Code {
	return each(vars, func(v *model.Var) Code { return id(v.Ident) })
}

func each(vars []*model.Var, write func(*model.Var) Code) []Code {
	list := make([]Code, len(vars))
	for i, v := range vars {
		list[i] = write(v)
	}
	return list
}

func withoutContexts(vars []*model.Var) []*model.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *model.Var) bool { return v.IsContext })
}
