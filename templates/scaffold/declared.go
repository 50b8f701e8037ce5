package scaffold

import (
	"go/types"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes what --values ids and named show: typed code that reads each part.

// declared reports whether only parts are shown.
func (m *Method) declared() bool {
	return m.d.Target.Values != "" && m.d.Target.Values != model.ShowAll
}

// part writes the attribute of p. What lies behind a nil pointer is logged as nil.
func (r renderer) part(p *model.Part) Code {
	key, value := Lit(p.Key), code.Of(p.Value.Ident)
	var attr Code
	switch p.As {
	case model.AsGroup:
		args := []Code{key}
		for _, field := range p.Fields {
			args = append(args, r.part(field))
		}
		attr = r.m.d.Support("Group").Add(arguments(args))
	case model.AsLength:
		attr = code.Pkg("log/slog", "Int").Call(key, Len(value))
	case model.AsString:
		attr = r.holder().Dot("Said").Call(key, value.Dot("String"))
	case model.AsScalar:
		attr = r.scalar(p.Value)
		if len(p.Value.Mask) > 0 && shape.IsBasic(p.Value.Go, types.IsString) {
			attr = r.holder().Dot("MaskedString").Call(key, code.As(p.Value, types.String), r.m.d.s.mask(p.Value.Mask))
		}
	default:
		attr = r.attr(p.Value)
	}
	if p.OneOf != nil {
		attr = r.ifListed(attr, p)
	}
	if len(p.Needs) == 0 {
		return attr
	}
	return r.m.d.Support("If").Call(code.NoneNil(p.Needs), key, Func().Params().Add(code.Pkg("log/slog", "Attr")).Block(Return(attr)))
}

// ifListed writes attr so that it shows the string in p only if that is one of its constants.
func (r renderer) ifListed(attr Code, p *model.Part) Code {
	text := *p.Value
	if shape.IsPointer(text.Go) { // its String method is called on the pointer
		text.Ident, text.Go = "*"+text.Ident, shape.Pointee(text.Go)
	}
	args := []Code{attr, code.As(&text, types.String)}
	for _, value := range p.OneOf {
		args = append(args, Lit(value))
	}
	return r.m.d.Support("OneOf").Call(args...)
}

// arguments writes those of a call, one a line if they are many.
func arguments(args []Code) *Statement {
	if len(args) > 3 {
		return Custom(Options{Open: "(", Close: ")", Separator: ",", Multi: true}, args...)
	}
	return Call(args...)
}

// learn writes the statements that tell v the secrets in p.
func learn(p *model.Part) (statements []Code) {
	for _, field := range p.Fields {
		statements = append(statements, learn(field)...)
	}
	switch v := p.Value; {
	case p.As == model.AsList:
		statements = []Code{For(code.Of(p.Index).Op(":=").Range().Add(code.Of(v.Ident))).Block(statements...)}
	case p.As == model.AsGroup:
	case shape.IsBasic(v.Go, types.IsInteger):
		statements = []Code{Id("v").Dot("LearnNumber").Call(code.As(v, types.Int64))}
	case !v.Secret && !v.SecretText:
		statements = []Code{Id("v").Dot("LearnBeside").Call(code.As(v.Beside[len(v.Beside)-1], types.String), code.As(v, types.String))}
	default:
		statements = []Code{Id("v").Dot("Learn").Call(code.As(v, types.String))}
	}
	if len(p.Needs) > 0 {
		return []Code{If(code.NoneNil(p.Needs)).Block(statements...)}
	}
	return statements
}
