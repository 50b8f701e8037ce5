package code

import (
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
)

// Signature writes parameters and results. Results are named if the source names
// them, or if named is set.
func Signature(params, results []*model.Var, named bool) *Statement {
	named = named || slices.ContainsFunc(results, func(v *model.Var) bool { return v.Named })
	return Params(Declarations(params, true)...).Add(Results(results, named))
}

// Results writes the results of a signature.
func Results(vars []*model.Var, named bool) *Statement {
	switch {
	case len(vars) == 0:
		return Null()
	case named:
		return Params(Declarations(vars, false)...)
	}
	return Params(TypesOf(vars)...)
}

// Declarations writes "name type" for each of vars. Unless spread is set, a
// variadic parameter is declared as the slice that it is.
func Declarations(vars []*model.Var, spread bool) []Code {
	list := make([]Code, len(vars))
	for i, v := range vars {
		switch next := i + 1; {
		case next < len(vars) && vars[next].Type == v.Type && !vars[next].Variadic:
			list[i] = Of(v.Ident)
		case spread:
			list[i] = Of(v.Ident).Add(typeOf(v))
		default:
			list[i] = Of(v.Ident).Add(Of(v.Type))
		}
	}
	return list
}

func typeOf(v *model.Var) Code {
	if v.Variadic {
		return Op("...").Id(strings.TrimPrefix(string(v.Type), "[]"))
	}
	return Of(v.Type)
}

// TypesOf writes the types of vars.
func TypesOf(vars []*model.Var) []Code { return Each(vars, typeOf) }

// Idents writes the variables of vars.
func Idents(vars []*model.Var) []Code {
	return Each(vars, func(v *model.Var) Code { return Of(v.Ident) })
}

// Arguments writes params as arguments, spreading a variadic one.
func Arguments(params []*model.Var) []Code {
	args := Idents(params)
	if last := len(args) - 1; last >= 0 && params[last].Variadic {
		args[last] = Of(params[last].Ident).Op("...")
	}
	return args
}

// Boxed writes a []any of vars, or nil if there are none.
func Boxed(vars []*model.Var) *Statement {
	if len(vars) == 0 {
		return Nil()
	}
	return Index().Any().Values(Idents(vars)...)
}

// Each writes something for each of vars.
func Each(vars []*model.Var, write func(*model.Var) Code) []Code {
	list := make([]Code, len(vars))
	for i, v := range vars {
		list[i] = write(v)
	}
	return list
}

// WithoutContexts returns the vars that are not of type context.Context.
func WithoutContexts(vars []*model.Var) []*model.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *model.Var) bool { return v.IsContext })
}

// As writes v as a value of the given predeclared type.
func As(v *model.Var, kind types.BasicKind) Code {
	if types.Identical(v.Go, types.Typ[kind]) {
		return Of(v.Ident)
	}
	return Id(types.Typ[kind].Name()).Call(Of(v.Ident))
}

// NoneNil writes the condition that none of values is nil.
func NoneNil(values []model.Code) Code {
	conditions := make([]Code, len(values))
	for i, value := range values {
		conditions[i] = NotNil(Of(value))
	}
	return All(conditions...)
}
