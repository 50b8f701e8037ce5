package scaffold

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
)

// Descriptor writes the variable that describes the method, a *Method of the support package.
// All kinds share it, so that the output states each method's label and role once.
func (m *Method) Descriptor() *Statement {
	s := m.d.s
	if s.described[m.Method] == "" {
		// The underscore keeps Payment.MethodLog apart from the log of PaymentMethod, in another file.
		s.described[m.Method] = s.privateName("_" + m.Stem())
	}
	return Id(s.described[m.Method])
}

// declareDescriptors declares here, near the top, the variables that the kinds will turn out to use:
//
//	var (
//		decogenStore_Get = &decogen.Method{Package: decogenStore_Package, Label: "Store.Get", Role: "read", ReadOnly: true}
//	)
//
// They are literals, which need no initialization, so a call may be made while the package's
// other variables are initialized.
func (s *stack) declareDescriptors() {
	declaration := Null()
	s.code.Add(declaration)
	s.later = append(s.later, func() {
		var constants, variables []Code
		packages := map[string]string{}
		s.eachMethod(func(t *model.Target, m *model.Method) {
			if s.described[m] == "" {
				return
			}
			if packages[t.Package] == "" {
				packages[t.Package] = s.privateName("_Package")
				constants = append(constants, code.Src("const $ = $", Id(packages[t.Package]), Lit(t.Package)))
			}
			variables = append(variables, Id(s.described[m]).Op("=").Add(s.describe(m, Id(packages[t.Package]))))
		})
		if len(variables) > 0 {
			comment := code.Doc("These describe the methods to the decorators below.")
			declaration.Line().Add(code.Lines(constants...)).Line().Line().Add(comment).Var().Defs(variables...)
		}
	})
}

func (s *stack) describe(m *model.Method, pkg Code) Code {
	fields := []Code{code.Keyed("Package", pkg), code.Keyed("Label", Lit(m.Label)), code.Keyed("Role", Lit(string(m.Role)))}
	if m.Role == model.Read && m.Sure {
		fields = append(fields, code.Keyed("ReadOnly", True()))
	}
	return Op("&").Add(s.support("Method")).Values(fields...)
}
