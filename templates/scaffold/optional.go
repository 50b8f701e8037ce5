package scaffold

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// declareOptional declares how a decorator of any kind, which has every optional
// method, is cut down to those of the value that it wraps.
func (u *decoratedType) declareOptional() {
	s, optional := u.s, u.target.Optional
	if len(optional) == 0 {
		return
	}
	s.declare(code.Doc(u.has+" returns a bit for each optional interface that v implements."),
		Func().Add(s.generic(u.has)).Params(Id("v").Add(u.iface())).Params(Id("bits").Int()).BlockFunc(func(g *Group) {
			for i, iface := range optional {
				g.If(List(Id("_"), Id("ok")).Op(":=").Id("v").Assert(code.Of(iface)), Id("ok")).Block(Id("bits").Op("|=").Lit(1 << i))
			}
			g.Return(Id("bits"))
		}))

	core := s.privateName(u.stem + "Layer")
	s.declare(code.Doc(core+" is a decorator without its optional methods."), Type().Add(s.generic(core)).InterfaceFunc(func(g *Group) {
		g.Add(u.iface())
		for _, added := range u.addedMethods() {
			g.Id(added.name).Add(added.signature)
		}
		if u.allHaveLinkMethod() {
			g.Id(linkMethod).Params().Any()
		}
		for _, m := range u.target.Methods {
			if m.StandsFor != nil {
				g.Id(m.Name).Params().Error()
			}
		}
	}))
	combination := func(bits int) *Statement {
		embedded := []Code{s.instance(core)}
		for i, iface := range optional {
			if bits&(1<<i) != 0 {
				embedded = append(embedded, code.Of(iface))
			}
		}
		return Interface(embedded...)
	}
	members := names.Scope{}
	u.reserve(members)
	all, layer := 1<<len(optional)-1, members.Take("layer")
	s.declare(code.Doc(u.narrow+" hides the optional methods of d that the value below it lacks."),
		Func().Add(s.generic(u.narrow)).Params(Id("d").Add(combination(all))).Add(u.iface()).Block(
			Switch(s.instance(u.has).Call(Id("d").Dot(u.unwrap).Call())).BlockFunc(func(g *Group) {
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
func as(value Code, m *model.Method) *Statement {
	if len(m.Optional) == 1 {
		return Add(value).Assert(code.Of(m.Optional[0]))
	}
	return Add(value).Assert(Id("interface{").Id(m.Name).Add(code.Signature(m.Params, m.Results, false)).Id("}"))
}

// As writes the assertion that value has m, which is of an optional interface.
func (m *Method) As(value Code) *Statement { return as(value, m.Method) }

// RequireLike writes a statement for Wrap that insists that other, which calls may
// go to, has every optional interface that next has. option names it.
func (d *Decorator) RequireLike(other Code, option string) Code {
	if d.s.root.has == "" {
		return Null()
	}
	has := func(value Code) *Statement { return d.s.instance(d.s.root.has).Call(value) }
	return d.RejectIf(has(Id("next")).Op("&^").Add(has(other)).Op("!=").Lit(0), option+" lacks an optional interface of the wrapped value")
}
