package templates

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
	"github.com/decogen/decogen/templates/scaffold"
)

var validateKind = Kind{Name: "validate", Summary: "refuses a call if an argument's Validate method returns an error", Build: buildValidate, Controls: true, Follows: scaffold.FollowAll, Guards: true}

func buildValidate(d *Decorator) {
	d.Details("A method that cannot return the error panics with it.")
	d.Option("Results", Bool(), "Results validates the results of a successful call too.")
	copyFromLayer(d, "deco.Validate", "Results")
	for _, m := range d.Methods {
		before, after := validations(m, m.Params), validations(m, m.Values())
		switch m.Body(before...); {
		case len(after) > 0:
			wanted := d.Opt("Results")
			if m.CanFail() {
				wanted = code.All(wanted, code.IsNil(m.FailureOrResult()))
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
	for _, v := range code.WithoutContexts(vars) {
		if m.Role == model.Step && m.EOF && m.Act != model.Sends && slices.Contains(m.Params, v) && !m.Forced["validate"] {
			continue // the call fills it in
		}
		if check := validation(m, code.Of(v.Ident), v.Go, v.Name); check != nil {
			statements = append(statements, check)
		} else if elem := shape.Elem(v.Go); elem != nil {
			if check := validation(m, code.Of(v.Ident).Index(Id("i")), elem, v.Name+"[%d]", Id("i")); check != nil {
				statements = append(statements, For(Id("i").Op(":=").Range().Add(code.Of(v.Ident))).Block(check))
			}
		}
	}
	return statements
}

// validation writes the check of one value of type t, or returns nil. The
// format name and its args say which value it is.
func validation(m *Method, value *Statement, t types.Type, name string, args ...Code) Code {
	refusal := Qual("fmt", "Errorf").Call(slices.Concat([]Code{Lit(m.Label + ": invalid " + name + ": %w")}, args, []Code{m.Err()})...)
	if types.IsInterface(t) { // only the value can tell
		return m.RefuseIf(m.Decorator().Support("Validate").Call(value), refusal)
	}
	if !shape.Validates(t) {
		return nil
	}
	check := m.RefuseIf(value.Clone().Dot("Validate").Call(), refusal)
	if shape.IsPointer(t) {
		return If(code.NotNil(value)).Block(check)
	}
	return check
}
