package templates

import (
	"go/token"
	"go/types"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
)

// A stack writes what all the decorators of one target share.
type stack struct {
	*file
	target *model.Target
	stems  map[*model.Method]string // what each method is called in the names of options

	unwrap, kind string // the names of the methods that every decorator adds
	sealed       string // the type that decorators embed, if the target is sealed
	narrow, has  string // the functions for --optional
}

func newStack(f *file, t *model.Target) *stack {
	s := &stack{file: f, target: t, stems: map[*model.Method]string{}}
	members := s.members()
	stems := names.Scope{}
	for _, m := range t.Methods {
		stem := names.Upper(m.Name)
		if stem != m.Name && members[stem] { // both flush and Flush
			stem = m.Name
		}
		s.stems[m] = stems.Take(stem)
	}
	s.unwrap = "Unwrap"
	if members["Unwrap"] || members["Error"] { // on an error, Unwrap must return an error
		s.unwrap = members.Take("decogenUnwrap")
	}
	s.kind = members.Take("DecogenKind")
	if t.Sealed {
		s.sealed = s.privateName("Sealed")
	}
	if len(t.Optional) > 0 {
		s.narrow, s.has = s.privateName("Narrow"), s.privateName("Has")
	}
	return s
}

// members returns the names that a decorator's own fields and methods must avoid.
func (s *stack) members() names.Scope {
	scope := names.Scope{s.unwrap: true, s.kind: true, s.sealed: true}
	for _, m := range s.target.Methods {
		scope[m.Name] = true
	}
	return scope
}

func (s *stack) isFunc() bool { return s.target.Form == model.Func || s.target.Form == model.FuncType }

// publicName builds a name of the generated API, exported if the target is.
func (s *stack) publicName(prefix, suffix string) string {
	name := s.target.Name
	switch {
	case prefix == "":
		return name + suffix
	case !token.IsExported(name):
		prefix = names.Lower(prefix)
	}
	return prefix + names.Upper(name) + suffix
}

// privateName reserves a top-level name for the generated code's own use. The
// prefix keeps it clear of the user's names, and marks its frames in a trace.
func (s *stack) privateName(suffix string) string {
	if !token.IsExported(s.target.Name) { // store must not take the names of Store
		return s.private.Take("decogen_" + s.target.Name + suffix)
	}
	return s.private.Take("decogen" + s.target.Name + suffix)
}

// generic writes name with the target's type parameters, for a declaration.
func (s *stack) generic(name string) *Statement {
	return Id(name).TypesFunc(func(g *Group) {
		for _, p := range s.target.TypeParams {
			g.Add(id(p.Ident), id(p.Constraint))
		}
	})
}

// instance writes name with the target's type parameters as its arguments.
func (s *stack) instance(name string) *Statement {
	return Id(name).TypesFunc(func(g *Group) {
		for _, p := range s.target.TypeParams {
			g.Add(id(p.Ident))
		}
	})
}

// derived returns the name of the type that stands for a target that is not
// an interface or function type, or "".
func (s *stack) derived() string {
	switch s.target.Form {
	case model.Concrete:
		return s.publicName("", "API")
	case model.Func:
		return s.publicName("", "Func")
	}
	return ""
}

// iface writes the type that decorators wrap and have.
func (s *stack) iface() *Statement {
	if name := s.derived(); name != "" {
		return s.instance(name)
	}
	return id(s.target.Source)
}

// assert declares that value has the type iface.
func (s *stack) assert(value Code) {
	assertion := Var().Id("_").Add(s.iface()).Op("=").Add(value)
	if len(s.target.TypeParams) > 0 { // no type argument need exist that meets the constraints
		assertion = Func().Add(s.generic("_")).Params().Block(assertion)
	}
	s.declare(assertion)
}

// declareTarget declares the derived and embedded types that the target needs.
func (s *stack) declareTarget() {
	t, name := s.target, s.derived()
	switch source := names.Plain(string(t.Source)); t.Form {
	case model.Concrete:
		s.declare(doc(name+" has the exported methods of "+source+"."), Type().Add(s.generic(name)).InterfaceFunc(func(g *Group) {
			for _, m := range t.Methods {
				if len(m.Optional) == 0 {
					g.Add(commentLines(docLines(m))).Id(m.Name).Add(signature(m, false))
				}
			}
		}))
		s.assert(Parens(pointerTo(t)).Parens(Nil()))
	case model.Func:
		s.declare(doc(name+" is the type of "+source+"."), Type().Add(s.generic(name)).Func().Add(signature(t.Methods[0], false)))
	}
	if t.Sealed {
		s.declare(doc(s.sealed+" is embedded for the methods that only another package can declare."),
			Type().Add(s.generic(s.sealed)).Interface(s.iface()))
	}
}

// declareChain declares the functions that build and inspect a stack.
func (s *stack) declareChain() {
	chain, unwrap, layers := s.publicName("Chain", ""), s.publicName("Unwrap", ""), s.publicName("", "Layers")
	decorator := Id("decorators").Index(Id("i"))
	s.declare(doc(chain+" wraps base in decorators. The first is outermost: it sees a call first and its outcome last. A nil entry is skipped."),
		Func().Add(s.generic(chain)).Params(Id("base").Add(s.iface()), Id("decorators").Op("...").Func().Params(s.iface()).Add(s.iface())).Add(s.iface()).Block(
			For(Id("i").Op(":=").Len(Id("decorators")).Op("-").Lit(1), Id("i").Op(">=").Lit(0), Id("i").Op("--")).Block(
				If(decorator.Clone().Op("!=").Nil()).Block(Id("base").Op("=").Add(decorator).Call(Id("base"))),
			),
			Return(Id("base")),
		))
	if s.isFunc() {
		return // a func value cannot be asked what it wraps
	}
	ifHas := func(method string, result Code) *Statement {
		return If(List(Id("layer"), Id("ok")).Op(":=").Id("s").Assert(Id("interface{").Id(method).Params().Add(result).Id("}")), Id("ok"))
	}
	s.declare(doc(unwrap+" returns the layer below s, or nil if s is not a decorator."),
		Func().Add(s.generic(unwrap)).Params(Id("s").Add(s.iface())).Add(s.iface()).Block(
			ifHas(s.unwrap, s.iface()).Block(Return(Id("layer").Dot(s.unwrap).Call())),
			Return(Nil()),
		))
	add := func(name Code) Code { return Id("layers").Op("=").Append(Id("layers"), name) }
	s.declare(doc(layers+" names the decorators of s, outermost first, and then the type that they wrap."),
		Func().Add(s.generic(layers)).Params(Id("s").Add(s.iface())).Params(Id("layers").Index().String()).Block(
			For(Empty(), Id("s").Op("!=").Nil(), Id("s").Op("=").Add(s.instance(unwrap)).Call(Id("s"))).Block(
				ifHas(s.kind, String()).Block(add(Id("layer").Dot(s.kind).Call())).
					Else().Block(add(Qual("fmt", "Sprintf").Call(Lit("%T"), Id("s")))),
			),
			Return(Id("layers")),
		))
}

// methodOf writes the method m of value, which for a function is value itself.
func (s *stack) methodOf(value Code, m *model.Method) *Statement {
	switch {
	case s.isFunc():
		return Add(value)
	case len(m.Optional) > 0:
		return s.as(value, m).Dot(m.Name)
	}
	return Add(value).Dot(m.Name)
}

func docLines(m *model.Method) []string {
	if m.Doc == "" {
		return nil
	}
	return strings.Split(m.Doc, "\n")
}

// pointerTo writes the type whose methods a concrete target has.
func pointerTo(t *model.Target) *Statement {
	if _, ok := t.Go.Underlying().(*types.Pointer); ok {
		return id(t.Source)
	}
	return Op("*").Add(id(t.Source))
}
