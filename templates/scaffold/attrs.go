package scaffold

import (
	"go/types"
	"maps"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// Attrs writes a []slog.Attr of vars, rendered and masked as the log kind does
// it. Contexts and the method's error are left out.
func (m *Method) Attrs(vars []*model.Var) *Statement { return attrList(m.EachAttr(vars, nil)) }

func attrList(attrs []Code) *Statement {
	if len(attrs) == 0 {
		return Nil()
	}
	return code.Attrs().Add(literal(attrs))
}

// EachAttr writes the elements of Attrs. holder, unless it is nil, embeds the
// Values of the support package to render them with.
func (m *Method) EachAttr(vars []*model.Var, holder Code) []Code {
	r := renderer{m: m, values: holder, pointer: Op("&").Add(holder).Dot("Values")}
	return code.Each(m.shown(vars), r.attr)
}

// Shown writes the parameters as an Args of the support package: a function that
// renders them when it is asked to. It writes nil if there are none.
func (m *Method) Shown() *Statement {
	if len(m.shown(m.Params)) == 0 {
		return Nil()
	}
	r := renderer{m: m, values: Id("v"), pointer: Id("v")}
	return Func().Params(Id("v").Op("*").Add(m.d.Support("Values"))).Add(code.Attrs()).Block(Return(attrList(code.Each(m.shown(m.Params), r.attr))))
}

// HasShown reports whether Shown writes a function.
func (m *Method) HasShown() bool { return len(m.shown(m.Params)) > 0 }

func (m *Method) shown(vars []*model.Var) []*model.Var {
	vars = slices.DeleteFunc(slices.Clone(vars), func(v *model.Var) bool { return v == m.Error || v.IsContext })
	m.named = m.named || len(vars) > 0 && slices.Contains(m.Results, vars[0])
	return vars
}

// A renderer writes attributes, with a Values or else with the plain functions.
type renderer struct {
	m               *Method
	values, pointer Code
}

func (r renderer) call(name string, args ...Code) *Statement {
	if r.values == nil {
		return r.m.d.Support(name).Call(args...)
	}
	return Add(r.values).Dot(name).Call(args...)
}

func (r renderer) attr(v *model.Var) Code {
	if v.Secret && r.values == nil {
		return r.m.d.Support("Redacted").Call(Lit(v.Name))
	} else if v.Secret {
		return r.m.d.Support("Secret").Call(r.pointer, Lit(v.Name), code.Of(v.Ident))
	}
	attr := r.plain(v)
	for _, key := range v.Beside {
		name := Code(code.Of(key.Ident))
		if types.IsInterface(key.Go) {
			name = r.m.d.Support("NameIn").Call(name)
		} else if !types.Identical(key.Go, types.Typ[types.String]) {
			name = String().Call(name)
		}
		attr = r.call("Beside", name, attr)
	}
	return attr
}

// plain renders v as cheaply as its type allows.
func (r renderer) plain(v *model.Var) Code {
	key, value, own := Lit(v.Name), code.Of(v.Ident), r.m.Interface()
	if own.Form == model.Interface && (types.Identical(v.Go, own.Go) || types.Identical(v.Go, r.m.d.Target.Go)) || v.Follows != nil && types.IsInterface(v.Go) && shape.Has(v.Go, "Close", "Commit") {
		return r.m.d.Support("Type").Call(key, value) // its methods may lead back here
	}
	if scalar := r.scalar(v); scalar != nil && len(v.Mask) == 0 {
		if _, predeclared := types.Unalias(v.Go).(*types.Basic); predeclared || r.values == nil {
			return scalar
		}
		return r.m.d.Support("Named").Call(r.pointer, scalar, value)
	}
	mask := maps.Clone(v.Mask)
	if v.SecretText {
		mask = map[string]bool{"*": true}
		maps.Copy(mask, v.Mask)
	}
	if len(mask) == 0 {
		return r.call("Value", key, value)
	}
	return r.call("Masked", key, value, r.m.d.Support("Mask").ValuesFunc(func(g *Group) {
		for _, name := range slices.Sorted(maps.Keys(mask)) {
			g.Lit(name).Op(":").Lit(mask[name])
		}
	}))
}

// scalar renders v without boxing it, or returns nil if it is no scalar.
func (r renderer) scalar(v *model.Var) Code {
	key, value := Lit(v.Name), code.Of(v.Ident)
	if name := shape.Name(v.Go); name == "time.Time" || name == "time.Duration" {
		return code.Pkg("log/slog", name[len("time."):]).Call(key, value)
	}
	basic := shape.Scalar(v.Go)
	if basic == nil {
		return nil
	}
	as := func(kind types.BasicKind) Code {
		if types.Identical(v.Go, types.Typ[kind]) {
			return value
		}
		return Id(types.Typ[kind].Name()).Call(value)
	}
	switch info := basic.Info(); {
	case info&types.IsString != 0:
		return r.call("String", key, as(types.String))
	case info&types.IsBoolean != 0:
		return code.Pkg("log/slog", "Bool").Call(key, as(types.Bool))
	case basic.Kind() == types.Int:
		return code.Pkg("log/slog", "Int").Call(key, as(types.Int))
	case info&types.IsUnsigned != 0:
		return code.Pkg("log/slog", "Uint64").Call(key, as(types.Uint64))
	case info&types.IsInteger != 0:
		return code.Pkg("log/slog", "Int64").Call(key, as(types.Int64))
	case basic.Kind() == types.Float64:
		return r.m.d.Support("Float").Call(key, as(types.Float64))
	case basic.Kind() == types.Float32:
		return r.m.d.Support("Float32").Call(key, as(types.Float32))
	}
	return nil
}
