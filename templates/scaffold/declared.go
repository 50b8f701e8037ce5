package scaffold

import (
	"go/types"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes what --values ids and named show: typed code that reads each part.

// declared reports whether only parts are shown.
func (m *Method) declared() bool {
	return m.d.Target.Values != "" && m.d.Target.Values != model.ShowAll
}

// part writes the attribute of p under key. Nothing but its own pointer may need a check
// for nil. A struct, and whatever is behind a pointer, is left to a function.
func (r renderer) part(p *model.Part, key Code) Code {
	if p.As != model.AsGroup && ownPointer(p) == "" {
		return r.leaf(p, key)
	}
	f := newPartFunc(p)
	return r.m.attrFunc(f).Call(r.valuesPointer(), key, f.argument)
}

// attrFunc writes the name of the function that shows the part of f:
//
//	func decogenStoreAttrOfUser(v *decogen.Scalars, key string, user *User) slog.Attr {
//		if user == nil {
//			return slog.Any(key, nil)
//		}
//		return decogen.Group(key, v.String("ID", user.ID), slog.Int("TeamID", user.TeamID))
//	}
func (m *Method) attrFunc(f partFunc) *Statement {
	var ifNil Code
	if f.isNil != nil {
		ifNil = If(f.isNil).Block(code.Src("return $slog.Any(key, nil)"))
	}
	body := attrBody{renderer{m: m, values: Id("v"), pointer: Id("v")}, names.Scope{"v": true, "key": true}}
	before, attr := body.inPlace(f.part, Id("key"))
	return m.declarePartFunc(f, "AttrOf", "returns what a log shows of", code.Src(`
		(v *$, key string, $) $slog.Attr {
			$
			$
			return $
		}`,
		m.valuesType(true), f.param, ifNil, code.Lines(before...), attr))
}

// An attrBody writes the body of such a function, which unlike an expression can have statements.
type attrBody struct {
	renderer
	variables names.Scope
}

// inPlace writes the attribute of p, which is known not to be nil, without a function of its
// own. The statements in before declare the variables that it uses.
func (b attrBody) inPlace(p *model.Part, key Code) (before []Code, attr Code) {
	if p.As != model.AsGroup {
		return nil, b.leaf(p, key)
	}
	var fields []Code
	for _, field := range p.Fields {
		statements, attr := b.field(field)
		before, fields = append(before, statements...), append(fields, attr)
	}
	group := "Group"
	if b.edition().OmitsNilFields {
		group = "Struct"
	}
	return before, code.CallWithList(b.m.d.Support(group), key, fields)
}

// field writes the attribute of a struct's field. What lies behind a nil pointer is nil.
func (b attrBody) field(p *model.Part) (before []Code, attr Code) {
	key, needs := Lit(p.Key), p.Needs
	if canBePassed := p.Value.Type != ""; canBePassed {
		attr, needs = b.part(p, key), embeddedPointers(p)
	} else {
		before, attr = b.inPlace(p, key)
	}
	switch omitsNil := b.edition().OmitsNilFields; {
	case omitsNil && p.As == model.AsLength:
		attr = b.m.d.Support("FieldLen").Call(key, code.Of(p.Value.Ident))
	case omitsNil && p.As == model.AsIDs:
		attr = b.m.d.Support("UnlessNil").Call(code.Of(p.Value.Ident), attr)
	}
	if len(needs) == 0 {
		return before, attr
	}
	variable := Id(names.Local(b.variables.Take(names.LowerFirstWord(names.Identifier(p.Key)) + "Attr")))
	return []Code{code.Src(`
		$ := $slog.Any($, nil)
		if $ {
			$
			$ = $
		}`,
		variable, key, code.NoneNil(needs), code.Lines(before...), variable, attr)}, variable
}

// leaf writes the attribute of a part that is no group, and is known not to be nil.
func (r renderer) leaf(p *model.Part, key Code) (attr Code) {
	value := code.Of(p.Value.Ident)
	switch {
	case p.As == model.AsIDs:
		attr = r.ids(p, key)
	case p.As == model.AsLength && r.edition().LabelsLengths:
		attr = code.Src("$($, len($))", r.m.d.Support("Len"), key, value)
	case p.As == model.AsLength:
		attr = code.Src("$slog.Int($, len($))", key, value)
	case p.As == model.AsString:
		attr = code.Src("$.Said($, $.String)", r.holder(), key, value)
	case p.As != model.AsScalar:
		attr = r.attr(p.Value, key)
	case len(p.Value.Mask) > 0 && shape.IsBasic(p.Value.Go, types.IsString):
		attr = code.Src("$.MaskedString($, $, $)", r.holder(), key, code.As(p.Value, types.String), r.m.d.s.mask(p.Value.Mask))
	default:
		attr = r.scalar(p.Value, key)
	}
	if p.OneOf != nil {
		return r.ifListed(attr, p)
	}
	return attr
}

// ids writes the attribute of a slice of IDs.
func (r renderer) ids(p *model.Part, key Code) Code {
	slice := code.Of(p.Value.Ident)
	switch item := p.Fields[0]; {
	case item.As == model.AsString:
		return r.m.d.Support("StringerIDs").Call(r.valuesPointer(), key, slice)
	case shape.IsBasic(item.Value.Go, types.IsString):
		return r.m.d.Support("TextIDs").Call(r.valuesPointer(), key, slice, r.maskOrNil(p.Value.Mask))
	}
	return r.m.d.Support("NumberIDs").Call(key, slice)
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
