package describe

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/secrets"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/shape"
)

// A pathRule is an entry of --attr: a path from a parameter, perhaps after a method.
type pathRule struct {
	*Entry
	near string // why it came close to matching
}

func newPathRule(e *Entry) *pathRule {
	rule := &pathRule{Entry: e}
	e.miss = func() string { return "--attr " + e.Text + ": no method has such a parameter or field" + rule.near }
	return rule
}

// attrFlags applies the entries of --attr to m.
func (d *Describer) attrFlags(m *model.Method) {
	for _, rule := range d.Rules.attrs {
		parts := strings.Split(rule.Text, ".")
		for n := range min(len(parts), 3) { // how many of the parts name the method
			if n > 0 && !matchesMethod(strings.Join(parts[:n], "."), m) {
				continue
			}
			switch found, err := spanAttr(m, parts[n:]); {
			case found && err != nil:
				d.fault(cmpPos(rule.Pos, m.Pos), "--attr %s: %w", rule.Text, err)
				fallthrough
			case found:
				rule.Matched = true
			case err != nil:
				rule.near = ": " + err.Error()
			}
		}
	}
}

// attrComment applies a //decogen:attr comment to m.
func (d *Describer) attrComment(m *model.Method, c directive) {
	if len(c.arguments) == 0 {
		d.fault(c.pos, "//decogen:attr needs the names of parameters, or of their fields")
	}
	for _, name := range c.arguments {
		found, err := spanAttr(m, strings.Split(name, "."))
		if err == nil && !found {
			var params []string
			for _, v := range m.Params {
				params = append(params, v.Name)
			}
			err = fmt.Errorf("%s has no such parameter%s", m.Label, diag.Hint(name, params))
		}
		if err != nil {
			d.fault(c.pos, "//decogen:attr %s: %w", name, err)
		}
	}
}

// spanAttr adds to m the attribute at path, and reports whether there is such a value.
func spanAttr(m *model.Method, path []string) (found bool, _ error) {
	i := slices.IndexFunc(m.Params, func(v *model.Var) bool { return v.Name == path[0] })
	if i < 0 {
		return false, nil
	}
	param := m.Params[i]
	attr := model.SpanAttr{Name: strings.Join(path, "."), Value: &model.Var{Ident: param.Ident, Go: param.Go}}
	v, secret := attr.Value, param.Secret
	guard := func() {
		if shape.IsPointer(v.Go) || shape.IsInterface(v.Go) {
			attr.Needs = append(attr.Needs, v.Ident)
		}
	}
	for _, name := range path[1:] {
		obj, index, _ := types.LookupFieldOrMethod(v.Go, true, nil, name)
		var tag reflect.StructTag
		if getter := shape.Method(v.Go, "Get"+name); !isField(obj) && getter != nil && getter.Params().Len() == 0 && getter.Results().Len() == 1 {
			guard()
			v.Ident, v.Go, index = v.Ident+model.Code(".Get"+name+"()"), getter.Results().At(0).Type(), nil
		} else if !isField(obj) || !obj.Exported() {
			return false, fmt.Errorf("%s has no exported field %s", path[0], name)
		}
		for _, n := range index { // through each embedded struct, which may be nil too
			guard()
			structure := shape.Pointee(v.Go).Underlying().(*types.Struct)
			field := structure.Field(n)
			if v.Go, tag = field.Type(), reflect.StructTag(structure.Tag(n)); field.Exported() {
				v.Ident += model.Code("." + field.Name())
			} else if shape.IsPointer(v.Go) {
				return true, fmt.Errorf("%s lies behind the unexported pointer %s, which may be nil", name, field.Name())
			}
		}
		secret = secret || secrets.Field(param, name, tag, v.Go)
	}
	guard()
	switch elem := shape.Elem(v.Go); {
	case secret:
		return true, fmt.Errorf("%s of %s is a secret, which must not be on a span; if it is none, add --reveal", attr.Name, m.Label)
	case shape.IsPointer(v.Go) && fitsSpan(shape.Pointee(v.Go)) && !shape.Has(v.Go, "String"):
		v.Ident, v.Go = "*"+v.Ident, shape.Pointee(v.Go)
	case !fitsSpan(v.Go) && (elem == nil || !types.Identical(v.Go.Underlying(), types.NewSlice(elem)) || !fitsSpanList(elem)):
		return true, fmt.Errorf("%s of %s is a %s; name a string, number or bool, a slice of those, or a field that is one",
			attr.Name, m.Label, types.TypeString(v.Go, (*types.Package).Name))
	}
	if !slices.ContainsFunc(m.SpanAttrs, func(a model.SpanAttr) bool { return a.Name == attr.Name }) {
		m.SpanAttrs = append(m.SpanAttrs, attr)
	}
	return true, nil
}

// fitsSpan reports whether t is a scalar, or prints as one and has no fields
// that could hold a secret.
func fitsSpan(t types.Type) bool {
	if shape.IsBasic(t, types.IsString|types.IsBoolean|types.IsInteger|types.IsFloat) {
		return true
	}
	structure, ok := shape.Pointee(t).Underlying().(*types.Struct)
	text := shape.Method(t, "String")
	return text != nil && text.Params().Len() == 0 && text.Results().Len() == 1 && types.Identical(text.Results().At(0).Type(), types.Typ[types.String]) &&
		(!ok || !slices.ContainsFunc(slices.Collect(structure.Fields()), (*types.Var).Exported))
}

func fitsSpanList(elem types.Type) bool {
	return slices.ContainsFunc([]types.BasicKind{types.String, types.Bool, types.Int, types.Int64, types.Float64},
		func(kind types.BasicKind) bool { return types.Identical(elem, types.Typ[kind]) })
}
