package scaffold

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// declareTable declares the type that --table asks for.
func (s *stack) declareTable() {
	if !s.root.target.Table {
		return
	}
	name, members, labels := s.publicName("", "Table"), names.Scope{"Of": true}, names.Scope{}
	var fields, cases []Code
	s.eachMethod(func(_ *model.Target, m *model.Method) {
		if labels[m.Label] {
			return
		}
		field, own := members.Take(s.stems[m]), []Code{Lit(m.Label)}
		if labels[m.Label] = true; m.Stream != nil {
			own = append(own, Lit(m.Label+model.StreamSuffix))
		}
		fields, cases = append(fields, Id(field).Id("T")), append(cases, Case(own...).Block(Return(Id("t").Dot(field), True())))
	})
	s.declare(code.Doc(name+" holds a value for each method, under a name that the compiler checks."), Type().Id(name).Types(Id("T").Any()).Struct(fields...))
	s.declare(code.Doc("Of returns the value of a method, given the label that hooks and options get."),
		Func().Params(Id("t").Id(name).Types(Id("T"))).Id("Of").Params(Id("method").String()).Params(Id("value").Id("T"), Id("ok").Bool()).Block(
			Switch(Id("method")).Block(cases...),
			Return(Id("value"), False()),
		))
}
