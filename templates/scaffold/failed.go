package scaffold

import (
	"go/types"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes the results of a call that a decorator ends with an error of its own.

// neverNil holds the interfaces that their library returns even when a call fails, so that its
// users may leave the check of the error to a later method, as in "rows, _ := db.Query(ctx, sql)".
var neverNil = map[string]bool{
	"github.com/jackc/pgx/v4.BatchResults": true,
	"github.com/jackc/pgx/v4.Row":          true,
	"github.com/jackc/pgx/v4.Rows":         true,
	"github.com/jackc/pgx/v5.BatchResults": true,
	"github.com/jackc/pgx/v5.Row":          true,
	"github.com/jackc/pgx/v5.Rows":         true,
}

func isNeverNil(t types.Type) bool { return neverNil[shape.Name(t)] && types.IsInterface(t) }

// ReturnError writes a statement that returns err, for a method that ReturnsError. The other results
// are zero, but for one that its library promises is never nil, which reports err too.
func (m *Method) ReturnError(err Code) Code {
	var results []Code
	for _, v := range m.Values() {
		if isNeverNil(v.Go) {
			results = append(results, m.d.s.failedValue(v.Go, err))
		} else {
			results = append(results, code.Of(v.Zero))
		}
	}
	return Return(append(results, err)...)
}

// failedValue writes a value of t, which is among neverNil, whose methods report err. Its type is
// made from the methods that t has in the user's version of the library.
func (s *stack) failedValue(t types.Type, err Code) *Statement {
	named := types.Unalias(t).(*types.Named)
	suffix, key := "Failed"+named.Obj().Name(), shape.Name(t)
	var methods []func(receiver Code) Code
	if s.funcs[[2]string{suffix, key}] == "" { // here and not later, since a method may need another such type
		for method := range named.Underlying().(*types.Interface).Methods() {
			methods = append(methods, s.failedMethod(method))
		}
	}
	return s.sharedFunc(suffix, key, func(name string) Code {
		declaration := code.Doc("A " + name + " is the " + named.Obj().Name() + " of a call that has failed, which must not be nil.").
			Type().Add(s.generic(name)).Struct(Err().Error()).Line()
		for _, method := range methods {
			declaration.Line().Add(method(s.instance(name)))
		}
		return declaration
	}).Values(err)
}

// failedMethod returns what declares method for a failedValue. Each error that it returns is the call's.
func (s *stack) failedMethod(method *types.Func) func(receiver Code) Code {
	signature := method.Signature()
	var params, results, values []Code
	for i := range signature.Params().Len() {
		if t := signature.Params().At(i).Type(); signature.Variadic() && i == signature.Params().Len()-1 {
			params = append(params, Op("...").Add(spell(shape.Elem(t))))
		} else {
			params = append(params, spell(t))
		}
	}
	for result := range signature.Results().Variables() {
		results, values = append(results, spell(result.Type())), append(values, s.failedResult(result.Type()))
	}
	return func(receiver Code) Code {
		head := Func().Params(Id("f").Add(receiver)).Id(method.Name()).Params(params...)
		if len(results) == 0 {
			return head.Values()
		}
		return head.Params(results...).Values(Return(values...))
	}
}

// failedResult writes what a method of a failedValue returns as a result of type t.
func (s *stack) failedResult(t types.Type) Code {
	err := Id("f").Dot("err")
	if shape.IsError(t) {
		return err
	}
	if isNeverNil(t) {
		return s.failedValue(t, err)
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return spell(t).Values()
	case *types.Basic:
		if underlying.Info()&types.IsBoolean != 0 {
			return False()
		}
		return Op("*").New(spell(t))
	}
	return Nil()
}

// spell writes a type of a library's, all of whose parts are exported.
func spell(t types.Type) *Statement {
	text := types.TypeString(t, func(pkg *types.Package) string { return names.Package(pkg.Path(), pkg.Name()) })
	return Id(strings.ReplaceAll(text, "interface{}", "any"))
}
