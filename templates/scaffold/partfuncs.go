package scaffold

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file makes a function of the code that reads a part of a value. Parts that are read
// in the same way share one, whichever method or kind asks, so the output reads each type once.
// A type gets a second function only if it is read differently, as where --show names a field.

// A partFunc is a function, in the making, that takes one part.
type partFunc struct {
	part     *model.Part // in terms of the parameter
	param    Code        // its declaration
	argument Code        // what the caller passes
	isNil    Code        // the condition that there is nothing to read, or nil
	typeName string      // for names and comments: "User"
}

// ownPointer returns the pointer that p's value is, or that it is read through, or "".
func ownPointer(p *model.Part) model.Code {
	whole := model.Code(strings.TrimPrefix(string(p.Value.Ident), "*"))
	if slices.Contains(p.Needs, whole) {
		return whole
	}
	return ""
}

// embeddedPointers returns the other pointers that must not be nil for p to be read.
func embeddedPointers(p *model.Part) []model.Code {
	own := ownPointer(p)
	return slices.DeleteFunc(slices.Clone(p.Needs), func(need model.Code) bool { return need == own })
}

// newPartFunc starts the function for p, whose Type is known.
func newPartFunc(p *model.Part) partFunc {
	f := partFunc{typeName: shortTypeName(p.Value.Go)}
	name := names.LowerFirstWord(f.typeName)
	if p.As != model.AsGroup || !token.IsIdentifier(name) {
		name = "value"
	}
	param, pointer := model.Code(names.Var(name)), ownPointer(p)
	whole, typ := p.Value.Ident, p.Value.Type
	_, isStruct := p.Value.Go.Underlying().(*types.Struct)
	isAddressable := !strings.Contains(string(whole), "()")

	switch f.argument = code.Of(whole); {
	case pointer != "" && pointer != whole: // a scalar behind a pointer
		whole, typ, f.argument = pointer, "*"+typ, code.Of(pointer)
	case isStruct && isAddressable: // so that a User and a *User share one function
		pointer, typ, f.argument = whole, "*"+typ, Op("&").Add(f.argument)
	}
	if pointer != "" {
		f.isNil = code.IsNil(code.Of(param))
	}
	f.param = code.Of(param).Add(code.Of(typ))
	f.part = rewritten(p, func(expr model.Code) model.Code { return withBase(expr, whole, param) })
	f.part.Needs = nil
	return f
}

// shortTypeName returns the name of t, or of what it points to, without its package.
func shortTypeName(t types.Type) string {
	switch t := types.Unalias(shape.Pointee(t)).(type) {
	case *types.Named:
		return t.Obj().Name()
	case *types.Basic:
		return t.Name()
	}
	return "value"
}

// withBase returns expr with base in place of old, if it starts with that or with a * and that.
func withBase(expr, old, base model.Code) model.Code {
	text, star := string(expr), ""
	if strings.HasPrefix(text, "*") {
		text, star = text[1:], "*"
	}
	if rest, ok := strings.CutPrefix(text, string(old)); ok {
		return model.Code(star) + base + model.Code(rest)
	}
	return expr
}

// rewritten returns a copy of p in which rewrite has replaced each expression.
func rewritten(p *model.Part, rewrite func(model.Code) model.Code) *model.Part {
	rewriteVar := func(v *model.Var) *model.Var {
		copied := *v
		copied.Ident = rewrite(v.Ident)
		return &copied
	}
	copied := *p
	copied.Value, copied.Index = rewriteVar(p.Value), rewrite(p.Index)
	copied.Value.Beside, copied.Needs, copied.Fields = nil, nil, nil
	for _, key := range p.Value.Beside {
		copied.Value.Beside = append(copied.Value.Beside, rewriteVar(key))
	}
	for _, need := range p.Needs {
		copied.Needs = append(copied.Needs, rewrite(need))
	}
	for _, field := range p.Fields {
		copied.Fields = append(copied.Fields, rewritten(field, rewrite))
	}
	return &copied
}

// declarePartFunc writes the name of the function that has the given signature and body, and
// declares it unless the file has it already. Its name is prefix and the type's, and its comment
// goes on with does and the type. m is the method that has asked for it.
func (m *Method) declarePartFunc(f partFunc, prefix, does string, definition Code) *Statement {
	s, text := m.d.s, code.Text(definition)
	declared, instance := Id, Id
	if strings.Contains(text, names.TypeParam("")) {
		declared, instance, text = s.generic, s.instance, s.root.target.Name+text
	}
	if name, ok := s.partFuncs[text]; ok {
		return instance(name)
	}
	stem := prefix + names.Upper(f.typeName)
	name := s.privateName(stem)
	comment := name + " " + does + " " + withArticle(f.typeName) + "."
	if isVariant := !strings.HasSuffix(name, stem); isVariant {
		comment = name + " " + does + " the " + f.typeName + " that is " + f.part.Path + " in " + m.Key + "."
	}
	s.partFuncs[text] = name
	s.later = append(s.later, func() { s.declare(code.Doc(comment).Func().Add(declared(name), definition)) })
	return instance(name)
}

// withArticle returns "a User" or "an Order". It goes by the first letter, and so may be wrong.
func withArticle(noun string) string {
	if strings.ContainsAny(noun[:1], "AEIOaeio") {
		return "an " + noun
	}
	return "a " + noun
}
