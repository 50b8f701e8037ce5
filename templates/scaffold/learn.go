package scaffold

import (
	"go/types"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes the code that finds the secrets in a call's arguments. They are not shown,
// but must be known, so that an error which quotes one can be masked.

// learnAll writes the statements of an Args that tell v the secrets in params, and those that the
// receiver carries. v takes them only while it is learning, so what has a cost is guarded by that.
func (m *Method) learnAll(params []*model.Var) (statements []Code) {
	var costly []Code
	if known := m.known(); known != nil {
		costly = append(costly, code.Src("v.Learn($...)", known))
	}
	for _, v := range params {
		switch p := v.Hidden; {
		case p == nil:
		case p.As == model.AsGroup: // its function has the guard
			statements = append(statements, m.learn(p, 0)...)
		case len(p.Needs) == 0 && len(p.Value.Beside) == 0 && shape.IsBasic(p.Value.Go, types.IsString):
			statements = append(statements, code.Src("$ // not logged, but masked wherever it is quoted", code.Lines(m.learn(p, 0)...)))
		default:
			costly = append(costly, m.learn(p, 0)...)
		}
	}
	if len(costly) == 0 {
		return statements
	}
	return append(statements, code.Src(`
		if v.Learning { // not logged, but masked wherever they are quoted
			$
		}`,
		code.Lines(costly...)))
}

// learn writes the statements that tell v the secrets in p, which is within so many loops.
func (m *Method) learn(p *model.Part, loops int) []Code {
	if p.As != model.AsGroup || p.Value.Type == "" {
		return unlessNil(p.Needs, m.learnInPlace(p, loops)...)
	}
	f := newPartFunc(p)
	return unlessNil(embeddedPointers(p), m.secretsFunc(f).Call(Id("v"), f.argument))
}

// secretsFunc writes the name of the function that learns the secrets in the part of f:
//
//	func decogenStoreSecretsOfUser(v *decogen.Scalars, user *User) {
//		if v.Learning && user != nil {
//			v.Learn(user.Password)
//		}
//	}
func (m *Method) secretsFunc(f partFunc) *Statement {
	needed := code.Src("v.Learning")
	if f.isNil != nil {
		needed = code.Src("v.Learning && $ != nil", code.Of(f.part.Value.Ident))
	}
	definition := code.Src(`
		(v *$, $) {
			if $ {
				$
			}
		}`,
		m.valuesType(false), f.param, needed, code.Lines(m.learnInPlace(f.part, 0)...))
	return m.declarePartFunc(f, "SecretsOf", "tells v what to mask, if it is quoted, of", definition)
}

// learnInPlace is learn for a part that is known not to be nil, and gets no function of its own.
func (m *Method) learnInPlace(p *model.Part, loops int) (statements []Code) {
	switch v := p.Value; {
	case p.As == model.AsList:
		// The index is named by its loop and not by the depth of p, so that more parts share a function.
		index := names.Local(strings.Repeat("i", loops+1))
		for _, item := range p.Fields {
			item = rewritten(item, func(expr model.Code) model.Code {
				return model.Code(strings.ReplaceAll(string(expr), string(p.Index), index))
			})
			statements = append(statements, m.learn(item, loops+1)...)
		}
		return []Code{code.Src("for $ := range $", Id(index), code.Of(v.Ident)).Block(statements...)}
	case p.As == model.AsGroup:
		for _, field := range p.Fields {
			statements = append(statements, m.learn(field, loops)...)
		}
		return statements
	case shape.IsBasic(v.Go, types.IsInteger):
		return []Code{code.Src("v.LearnNumber($)", code.As(v, types.Int64))}
	case !v.Secret && !v.SecretText:
		return []Code{code.Src("v.LearnBeside($, $)", code.As(v.Beside[len(v.Beside)-1], types.String), code.As(v, types.String))}
	default:
		return []Code{code.Src("v.Learn($)", code.As(v, types.String))}
	}
}

// unlessNil writes statements so that they run only if none of pointers is nil.
func unlessNil(pointers []model.Code, statements ...Code) []Code {
	if len(pointers) == 0 {
		return statements
	}
	return []Code{If(code.NoneNil(pointers)).Block(statements...)}
}
