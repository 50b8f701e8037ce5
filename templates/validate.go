package templates

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/shape"
)

var validateKind = Kind{Name: "validate", Summary: "refuses a call if an argument's Validate method returns an error", Build: buildValidate}

func buildValidate(d *Decorator) {
	d.details = []string{"A method that cannot return the error panics with it."}
	d.Option("Results", Bool(), "Results validates the results of a successful call too.")
	for _, m := range d.Methods {
		before, after := validations(m, m.Params), validations(m, m.values())
		switch m.Body(before...); {
		case len(after) > 0:
			wanted := d.Opt("Results")
			if m.Error != nil {
				wanted.Op("&&").Add(m.Failure()).Op("==").Nil()
			}
			m.Body(m.Assign(), If(wanted).Block(after...), m.Return())
		case len(before) > 0:
			m.Body(m.Forward())
		default:
			m.PassThrough("none of its values has a Validate method")
		}
	}
}

// validations writes the checks of vars, and of the elements of slices.
func validations(m *Method, vars []*model.Var) (statements []Code) {
	for _, v := range withoutContexts(vars) {
		if check := validation(m, id(v.Ident), v.Go, v.Name); check != nil {
			statements = append(statements, check)
		} else if elem := shape.Elem(v.Go); elem != nil {
			if check := validation(m, id(v.Ident).Index(Id("i")), elem, v.Name+"[%d]", Id("i")); check != nil {
				statements = append(statements, For(Id("i").Op(":=").Range().Add(id(v.Ident))).Block(check))
			}
		}
	}
	return statements
}

// validation writes the check of one value of type t, or returns nil. The
// format name and its args say which value it is.
func validation(m *Method, value *Statement, t types.Type, name string, args ...Code) Code {
	refusal := Qual("fmt", "Errorf").Call(slices.Concat([]Code{Lit(m.Label + ": invalid " + name + ": %w")}, args, []Code{m.err()})...)
	if types.IsInterface(t) { // only the value can tell
		return m.refuseIf(Id("decogenValidate").Call(value), refusal)
	}
	if !shape.Validates(t) {
		return nil
	}
	check := m.refuseIf(value.Clone().Dot("Validate").Call(), refusal)
	if _, ok := t.Underlying().(*types.Pointer); ok {
		return If(value.Clone().Op("!=").Nil()).Block(check)
	}
	return check
}
