package templates

import (
	"go/types"
	"maps"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/shape"
)

// Attrs writes a []slog.Attr of vars, rendered and masked as the log kind does
// it. Contexts and the method's error are left out.
func (m *Method) Attrs(vars []*model.Var) *Statement {
	vars = m.shown(vars)
	if len(vars) == 0 {
		return Nil()
	}
	m.named = m.named || slices.Contains(m.Results, vars[0])
	if len(vars) > 2 {
		return attrsType().Add(column(each(vars, m.attr)...))
	}
	return attrsType().Values(each(vars, m.attr)...)
}

// lazyAttrs writes a function that returns Attrs, or nil if there are none.
func (m *Method) lazyAttrs(vars []*model.Var) *Statement {
	if len(m.shown(vars)) == 0 {
		return Nil()
	}
	return Func().Params().Add(attrsType()).Block(Return(m.Attrs(vars)))
}

func (m *Method) shown(vars []*model.Var) []*model.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *model.Var) bool { return v == m.Error || v.IsContext })
}

func attrsType() *Statement { return Index().Qual("log/slog", "Attr") }

// attr renders v as cheaply as its type allows.
func (m *Method) attr(v *model.Var) Code {
	key, value := Lit(v.Name), id(v.Ident)
	if v.Secret {
		return Id("decogenSecret").Call(key)
	}
	if m.d.Target.Form == model.Interface && types.Identical(v.Go, m.d.Target.Go) {
		return Id("decogenType").Call(key, value) // its methods may lead back here
	}
	if name := shape.Name(v.Go); name == "time.Time" || name == "time.Duration" {
		return Qual("log/slog", name[len("time."):]).Call(key, value)
	}
	if basic := shape.Scalar(v.Go); basic != nil {
		as := func(kind types.BasicKind) Code {
			if types.Identical(v.Go, types.Typ[kind]) {
				return value
			}
			return Id(types.Typ[kind].Name()).Call(value)
		}
		switch info := basic.Info(); {
		case info&types.IsString != 0:
			return Id("decogenString").Call(key, as(types.String))
		case info&types.IsBoolean != 0:
			return Qual("log/slog", "Bool").Call(key, as(types.Bool))
		case basic.Kind() == types.Int:
			return Qual("log/slog", "Int").Call(key, as(types.Int))
		case info&types.IsUnsigned != 0:
			return Qual("log/slog", "Uint64").Call(key, as(types.Uint64))
		case info&types.IsInteger != 0:
			return Qual("log/slog", "Int64").Call(key, as(types.Int64))
		case basic.Kind() == types.Float64:
			return Id("decogenFloat").Call(key, as(types.Float64))
		case basic.Kind() == types.Float32:
			return Id("decogenFloat32").Call(key, as(types.Float32))
		}
	}
	if len(v.Mask) == 0 {
		return Id("decogenValue").Call(key, value)
	}
	return Id("decogenMasked").Call(key, value, Id("decogenMask").ValuesFunc(func(g *Group) {
		for _, name := range slices.Sorted(maps.Keys(v.Mask)) {
			g.Lit(name).Op(":").Lit(v.Mask[name])
		}
	}))
}
