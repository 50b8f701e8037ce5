package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
)

// declareOptional declares how a decorator, which has every optional method,
// is cut down to those of the value that it wraps.
func (s *stack) declareOptional() {
	optional := s.target.Optional
	if len(optional) == 0 {
		return
	}
	s.declare(doc(s.has+" returns a bit for each optional interface that v implements."),
		Func().Add(s.generic(s.has)).Params(Id("v").Add(s.iface())).Params(Id("bits").Int()).BlockFunc(func(g *Group) {
			for i, iface := range optional {
				g.If(List(Id("_"), Id("ok")).Op(":=").Id("v").Assert(id(iface)), Id("ok")).Block(Id("bits").Op("|=").Lit(1 << i))
			}
			g.Return(Id("bits"))
		}))

	core := s.privateName("Layer")
	s.declare(doc(core+" is a decorator without its optional methods."),
		Type().Add(s.generic(core)).Interface(s.iface(), Id(s.unwrap).Params().Add(s.iface()), Id(s.kind).Params().String()))
	combination := func(bits int) *Statement {
		embedded := []Code{s.instance(core)}
		for i, iface := range optional {
			if bits&(1<<i) != 0 {
				embedded = append(embedded, id(iface))
			}
		}
		return Interface(embedded...)
	}
	all, layer := 1<<len(optional)-1, s.members().Take("layer")
	s.declare(doc(s.narrow+" hides the optional methods of d that the value below it lacks."),
		Func().Add(s.generic(s.narrow)).Params(Id("d").Add(combination(all))).Add(s.iface()).Block(
			Switch(s.instance(s.has).Call(Id("d").Dot(s.unwrap).Call())).BlockFunc(func(g *Group) {
				for bits := range all {
					g.Case(Lit(bits)).Block(
						Type().Id(layer).Add(combination(bits)),
						Return(Id("struct{").Id(layer).Id("}").Values(Id("d"))),
					)
				}
				g.Default().Block(Return(Id("d")))
			}),
		))
}

// as writes value as something that has the optional method m.
func (s *stack) as(value Code, m *model.Method) *Statement {
	if len(m.Optional) == 1 {
		return Add(value).Assert(id(m.Optional[0]))
	}
	return Add(value).Assert(Id("interface{").Id(m.Name).Add(signature(m, false)).Id("}"))
}

// requireLike makes Wrap insist that other, which calls may go to, has every
// optional interface that next has.
func (d *Decorator) requireLike(other Code, option string) Code {
	if d.s.has == "" {
		return Null()
	}
	has := func(value Code) *Statement { return d.s.instance(d.s.has).Call(value) }
	return d.reject(has(Id("next")).Op("&^").Add(has(other)).Op("!=").Lit(0), option+" lacks an optional interface of the wrapped value")
}
