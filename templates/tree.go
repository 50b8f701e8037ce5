package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/scaffold"
)

var treeKind = Kind{Name: "tree", Summary: "prints calls as an indented tree, for people to read", Build: buildTree, Follows: scaffold.FollowAll}

func buildTree(d *Decorator) {
	d.Option("Out", Qual("io", "Writer"), "Out receives the lines. The default is os.Stderr.")
	d.Option("Depth", Op("*").Qual("sync/atomic", "Int32"),
		"Depth counts the depth of methods that have no context to carry it. Decorators that share one indent as one tree.")
	constructor := "NewScalarTree"
	if showsAll(d) {
		constructor = "NewTree"
	}
	d.Field("tree", Op("*").Add(d.Support("Tree")), d.Support(constructor).Call(Id("o").Dot("Out"), Id("o").Dot("Depth")))
	for _, m := range d.Methods {
		if m.CanDerive() {
			m.Body(m.DeriveWith("call", d.Ref("tree").Dot("StartIn").Call(m.Ctx(), Lit(m.Label), m.Shown())))
		} else {
			m.Body(Id("call").Op(":=").Add(d.Ref("tree")).Dot("Start").Call(Lit(m.Label), m.Shown()))
		}
		observe(m, m.EachAttr(m.Results, nil), nil, nil)
	}
}
