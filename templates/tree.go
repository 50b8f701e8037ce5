package templates

import . "github.com/dave/jennifer/jen"

var treeKind = Kind{Name: "tree", Summary: "prints calls as an indented tree, for people to read", Build: buildTree}

func buildTree(d *Decorator) {
	d.Option("Out", Qual("io", "Writer"), "Out receives the lines. The default is os.Stderr.")
	d.Option("Depth", Op("*").Qual("sync/atomic", "Int32"),
		"Depth counts the depth of methods that have no context to carry it. Decorators that share one indent as one tree.")
	d.Field("tree", Op("*").Id("decogenTree"), Id("decogenNewTree").Call(Id("o").Dot("Out"), Id("o").Dot("Depth")))
	for _, m := range d.Methods {
		start := d.Ref("tree").Dot("start").Call(Lit(m.Label), m.Attrs(m.Params))
		if m.Context != nil {
			start = d.Ref("tree").Dot("startIn").Call(m.Ctx(), Lit(m.Label), m.Attrs(m.Params))
		}
		m.observe(start, m.Context != nil, m.Attrs(m.Results))
	}
}
