package templates

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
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
			m.Body(m.DeriveWith("call", code.Src("$.BeginIn($, $, $, $)", d.Ref("tree"), m.Ctx(), label(m), m.Shown(), leftOut(m))))
		} else {
			m.Body(code.Src("call := $.Begin($, $, $)", d.Ref("tree"), label(m), m.Shown(), leftOut(m)))
		}
		results := m.ShowResults(nil, nil)
		m.Body(results.Before)
		observe(m, results.Attrs, nil, nil)
	}
}

// leftOut writes which of m's values are not shown. Without a mark, a call with only such
// arguments would look like one with none.
func leftOut(m *Method) Code {
	hidesAny := func(vars []*model.Var) bool {
		return !showsAll(m.Decorator()) && slices.ContainsFunc(vars, func(v *model.Var) bool { return !v.IsContext && v.Shown == nil })
	}
	var fields []Code
	if hidesAny(m.Params) {
		fields = append(fields, code.Keyed("Args", True()))
	}
	if hidesAny(m.Values()) {
		fields = append(fields, code.Keyed("Results", True()))
	}
	return m.Decorator().Support("LeftOut").Values(fields...)
}
