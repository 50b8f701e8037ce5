package describe

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
)

// A speller writes types as the output package must write them.
type speller struct {
	*Describer
	home       *types.Package // the target's
	typeParams map[*types.TypeParam]string
	problem    error // the first reason why the type cannot be written
}

var errInvalid = errors.New("its type does not compile")

// spell returns the code for t, or the reason why there is none.
func (s speller) spell(t types.Type) (model.Code, error) {
	code := s.typ(t)
	return model.Code(code), s.problem
}

func (s *speller) fail(err error) {
	if s.problem == nil {
		s.problem = err
	}
}

func (s *speller) typ(t types.Type) string {
	switch t := t.(type) {
	case *types.Basic:
		switch t.Kind() {
		case types.Invalid:
			s.fail(errInvalid)
		case types.UnsafePointer:
			return names.Package("unsafe", "unsafe") + ".Pointer"
		}
		return t.Name()
	case *types.Alias:
		s.compiles(t.Obj())
		if s.nameable(t.Obj()) != nil {
			return s.typ(t.Rhs())
		}
		return s.name(t.Obj()) + s.arguments(t.TypeArgs())
	case *types.Named:
		s.compiles(t.Obj())
		if err := s.nameable(t.Obj()); err != nil {
			if alias := s.aliasOf(t); alias != nil {
				return s.name(alias)
			}
			s.fail(err)
		}
		return s.name(t.Obj()) + s.arguments(t.TypeArgs())
	case *types.TypeParam:
		return names.TypeParam(s.typeParams[t])
	case *types.Pointer:
		return "*" + s.typ(t.Elem())
	case *types.Slice:
		return "[]" + s.typ(t.Elem())
	case *types.Array:
		if t.Len() < 0 {
			s.fail(errInvalid)
		}
		return "[" + strconv.FormatInt(t.Len(), 10) + "]" + s.typ(t.Elem())
	case *types.Map:
		return "map[" + s.typ(t.Key()) + "]" + s.typ(t.Elem())
	case *types.Chan:
		return s.channel(t)
	case *types.Signature:
		return "func" + s.signature(t)
	case *types.Struct:
		return s.structure(t)
	case *types.Interface:
		return s.iface(t)
	case *types.Union:
		var terms []string
		for term := range t.Terms() {
			terms = append(terms, map[bool]string{true: "~"}[term.Tilde()]+s.typ(term.Type()))
		}
		return strings.Join(terms, " | ")
	}
	s.fail(errInvalid)
	return ""
}

// compiles fails if nothing is known of obj but its name. That is so too of a
// type defined from a C type, which does compile.
func (s *speller) compiles(obj *types.TypeName) {
	if obj.Type().Underlying() == types.Typ[types.Invalid] && !s.inCgo(obj.Pos()) {
		s.fail(fmt.Errorf("%w: see %s at %s", errInvalid, obj.Name(), diag.Where(s.Program.Position(obj.Pos()))))
	}
}

func (s *speller) name(obj types.Object) string {
	switch {
	case obj.Pkg() == nil:
		return obj.Name()
	case obj.Pkg().Path() == s.Out.Path:
		return names.Global(obj.Name())
	}
	return names.Package(obj.Pkg().Path(), obj.Pkg().Name()) + "." + obj.Name()
}

// aliasOf finds an alias for t that the target's package exports.
func (s *speller) aliasOf(t *types.Named) types.Object {
	for _, name := range s.home.Scope().Names() {
		obj, ok := s.home.Scope().Lookup(name).(*types.TypeName)
		if ok && obj.Exported() && obj.IsAlias() && types.Identical(obj.Type(), t) && s.nameable(obj) == nil {
			return obj
		}
	}
	return nil
}

func (s *speller) arguments(list *types.TypeList) string {
	var arguments []string
	for t := range list.Types() {
		arguments = append(arguments, s.typ(t))
	}
	if len(arguments) == 0 {
		return ""
	}
	return "[" + strings.Join(arguments, ", ") + "]"
}

func (s *speller) channel(t *types.Chan) string {
	elem := s.typ(t.Elem())
	switch {
	case t.Dir() == types.SendOnly:
		return "chan<- " + elem
	case t.Dir() == types.RecvOnly:
		return "<-chan " + elem
	case strings.HasPrefix(elem, "<-"):
		return "chan (" + elem + ")"
	}
	return "chan " + elem
}

func (s *speller) signature(t *types.Signature) string {
	tuple := func(vars *types.Tuple, variadic bool) string {
		list := make([]string, vars.Len())
		for i := range list {
			list[i] = s.typ(vars.At(i).Type())
			if variadic && i == len(list)-1 {
				list[i] = "..." + strings.TrimPrefix(list[i], "[]")
			}
			if name := vars.At(i).Name(); name != "" {
				list[i] = names.Verbatim(name) + " " + list[i]
			}
		}
		return strings.Join(list, ", ")
	}
	params, results := "("+tuple(t.Params(), t.Variadic())+")", tuple(t.Results(), false)
	if t.Results().Len() > 1 || t.Results().Len() == 1 && t.Results().At(0).Name() != "" {
		results = "(" + results + ")"
	}
	return strings.TrimSpace(params + " " + results)
}

func (s *speller) structure(t *types.Struct) string {
	fields := make([]string, t.NumFields())
	for i := range fields {
		field := t.Field(i)
		s.member(field, "struct", "field")
		fields[i] = s.typ(field.Type())
		if !field.Embedded() {
			fields[i] = field.Name() + " " + fields[i]
		} else if !strings.HasSuffix(strings.Split(names.Plain(fields[i]), "[")[0], field.Name()) {
			s.fail(fmt.Errorf("an unnamed struct embeds %s, which cannot be named outside package %s", field.Name(), field.Pkg().Path()))
		}
		if tag := t.Tag(i); tag != "" && strconv.CanBackquote(tag) {
			fields[i] += " `" + tag + "`"
		} else if tag != "" {
			fields[i] += " " + strconv.Quote(tag)
		}
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

func (s *speller) iface(t *types.Interface) string {
	var elements []string
	for embedded := range t.EmbeddedTypes() {
		elements = append(elements, s.typ(embedded))
	}
	if t.IsImplicit() && !strings.HasPrefix(elements[0], "*") { // "type T[P *E]" would be an array
		return elements[0]
	}
	for method := range t.ExplicitMethods() {
		s.member(method, "interface", "method")
		elements = append(elements, method.Name()+s.signature(method.Signature()))
	}
	return "interface{" + strings.Join(elements, "; ") + "}"
}

func (s *speller) member(obj types.Object, owner, what string) {
	if !token.IsExported(obj.Name()) && obj.Pkg().Path() != s.Out.Path {
		s.fail(fmt.Errorf("an unnamed %s has the unexported %s %s, so only package %s can write its type; generate into that package",
			owner, what, obj.Name(), obj.Pkg().Path()))
	}
}

// zero returns the zero value of t, which is written as code.
func zero(t types.Type, code model.Code) model.Code {
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return "*new(" + code + ")"
	}
	switch t := t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return code + "{}"
	case *types.Basic:
		switch info := t.Info(); {
		case info&types.IsBoolean != 0:
			return "false"
		case info&types.IsString != 0:
			return `""`
		case info&types.IsNumeric != 0:
			return "0"
		case t.Kind() == types.Invalid: // defined from a C type
			return "*new(" + code + ")"
		}
	}
	return "nil"
}
