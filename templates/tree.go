package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var treeKind = Kind{Name: "tree", Summary: "prints calls as an indented tree, for people to read", Build: buildTree, Follows: scaffold.FollowAll}

func buildTree(d *Decorator) {
	optionsOfLayer(d, "deco.Tree")
	var setup []Code
	if showsAll(d) {
		setup = append(setup, code.Keyed("Renderer", d.Support("RenderAll")))
	}
	d.Field("tree", Op("*").Add(d.Support("Tree")),
		code.Src("$($(o), $$)", d.Support("OpenTree"), d.Support("deco.Tree"), d.Support("TreeSetup"), code.Literal(setup...)))
	for _, m := range d.Methods {
		if m.CanDerive() {
			m.Body(m.DeriveWith("call", code.Src("$.StartIn($, $, $)", d.Ref("tree"), m.Ctx(), label(m), m.Shown())))
		} else {
			m.Body(code.Src("call := $.Start($, $)", d.Ref("tree"), label(m), m.Shown()))
		}
		observe(m, m.EachAttr(m.Results, nil), nil, nil)
	}
}
