package scaffold

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// A decoratedType is a type that decorators have: the target's, or that of an interface
// that it leads to. It holds what the decorators of all kinds share of it.
type decoratedType struct {
	s      *stack
	target *model.Target
	stem   string // sets its names apart from those of the target's own

	unwrap, kind string // the names of the methods that every decorator adds
	controlled   bool   // Unwrap is left to http.ResponseController
	sealed       string // the type that decorators embed, if the target is sealed
	narrow, has  string // the functions for optional interfaces
	watch        string // the function that watches it as a stream, once that is needed
}

// kindMethod is the method by which a layer says its kind, unless the target has one of that name.
const kindMethod = "DecogenKind"

// layerMethod is the method by which a layer knows its own values.
const layerMethod = "DecogenLayer"

func (s *stack) decoratedType(t *model.Target) *decoratedType {
	if i := slices.IndexFunc(s.decorated, func(u *decoratedType) bool { return u.target == t }); i >= 0 {
		return s.decorated[i]
	}
	u := &decoratedType{target: t, stem: "_" + names.Upper(t.Declared)}
	s.addDecoratedType(u)
	return u
}

func (s *stack) addDecoratedType(u *decoratedType) {
	u.s, s.decorated = s, append(s.decorated, u)
	members := names.Scope{}
	for _, m := range u.target.Methods {
		members[m.Name] = true
	}
	switch u.unwrap = "Unwrap"; {
	case members["Unwrap"] || members["Error"]: // on an error, Unwrap must return an error
		u.unwrap = members.Take("decogenUnwrap")
	case u.target.ResponseWriter && shape.Name(u.target.Go) != "net/http.ResponseWriter":
		u.unwrap, u.controlled = members.Take("DecogenUnwrap"), true
	}
	u.kind = members.Take(kindMethod)
	if u.target.Sealed {
		u.sealed = s.privateName(u.stem + "Sealed")
	}
	if len(u.target.Optional) > 0 {
		u.narrow, u.has = s.privateName(u.stem+"Narrow"), s.privateName(u.stem+"Has")
	}
}

// reserve adds to scope the names that u's decorators have for their methods.
func (u *decoratedType) reserve(scope names.Scope) {
	scope[u.unwrap], scope[u.kind], scope[u.sealed] = true, true, true
	for _, m := range u.target.Methods {
		scope[m.Name] = true
	}
}

func (u *decoratedType) isFunc() bool {
	return u.target.Form == model.Func || u.target.Form == model.FuncType
}

// derived returns the name of the type that stands for a target that is not
// an interface or function type, or "".
func (u *decoratedType) derived() string {
	switch u.target.Form {
	case model.Concrete:
		return u.s.publicName("", "API")
	case model.Func:
		return u.s.publicName("", "Func")
	}
	return ""
}

// iface writes the type that decorators wrap and have.
func (u *decoratedType) iface() *Statement {
	if name := u.derived(); name != "" {
		return u.s.instance(name)
	}
	return code.Of(u.target.Source)
}

// methodOf writes the method m of value, which for a function is value itself.
func (u *decoratedType) methodOf(value Code, m *model.Method) *Statement {
	switch {
	case u.isFunc():
		return Add(value)
	case m.StandsFor != nil:
		return code.Pkg("net/http", "NewResponseController").Call(value).Dot("Flush")
	case len(m.Optional) > 0:
		return as(value, m).Dot(m.Name)
	}
	return Add(value).Dot(m.Name)
}

// expose writes decorator as a value of u's type, with no method that it should lack.
func (u *decoratedType) expose(decorator Code) *Statement {
	switch {
	case u.isFunc():
		return Parens(decorator).Dot("Call")
	case u.narrow != "":
		return u.s.instance(u.narrow).Call(decorator)
	}
	return Add(decorator)
}

// declareDecoratedTypes declares what the kinds have turned out to need of each.
func (s *stack) declareDecoratedTypes() {
	for _, u := range s.decorated {
		if u.sealed != "" {
			s.declare(code.Doc(u.sealed+" is embedded for the methods that only another package can declare."),
				Type().Add(s.generic(u.sealed)).Interface(u.iface()))
		}
		u.declareStream()
		u.declareOptional()
	}
	for _, declare := range s.later {
		declare()
	}
}
