package scaffold

import (
	"cmp"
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
	return code.Attrs().Add(code.Literal(attrs...))
}

// EachAttr writes the elements of Attrs. holder, unless it is nil, embeds the
// Values of the support package to render them with.
func (m *Method) EachAttr(vars []*model.Var, holder Code) []Code {
	return code.Each(m.shown(vars), func(v *model.Var) Code {
		r := m.rendererWith(holder)
		if v.MayQuote && (!m.declared() || v.Shown.As >= model.AsGroup) && m.hasSecrets() {
			r.values = r.holder().Dot("Knowing").Call(cmp.Or(m.args, m.Shown()))
			r.pointer = r.values
		}
		return r.value(v)
	})
}

// Shown writes the parameters as an Args of the support package: a function that
// renders them when it is asked to. It writes nil if there are none.
func (m *Method) Shown() *Statement {
	if !m.HasShown() {
		return Nil()
	}
	return m.argsOf(m.shown(m.Params), m.Params)
}

// HasShown reports whether Shown writes a function.
func (m *Method) HasShown() bool { return len(m.shown(m.Params)) > 0 || m.hasSecrets() }

// DeclareShown adds to the body a variable that holds Shown, and writes that, or else nil.
func (m *Method) DeclareShown(name string) Code {
	if !m.HasShown() {
		return Nil()
	}
	m.Body(Id(name).Op(":=").Add(m.Shown()))
	m.args = Id(name)
	return Id(name)
}

// Secrets is like Shown, for a kind that shows no argument, and only keeps their
// secrets out of an error. It returns nil if there can be none.
func (m *Method) Secrets() *Statement {
	switch {
	case !m.declared() && m.HasShown():
		return m.Shown()
	case m.declared() && m.hasSecrets():
		return m.argsOf(nil, m.Params)
	}
	return nil
}

// argsOf writes an Args that shows the parameters in shown. It knows the secrets that
// the receiver carries, and in a declared mode those of the parameters in hidden.
func (m *Method) argsOf(shown, hidden []*model.Var) *Statement {
	body := m.learnAll(hidden)
	r := renderer{m: m, values: Id("v"), pointer: Id("v")}
	body = append(body, Return(attrList(code.Each(shown, r.value))))
	return code.Src("func(v *$) []$slog.Attr", m.valuesType(len(shown) > 0)).Block(body...)
}

// valuesType writes the type that shows values. Its name Values brings the renderer into a copy of
// the support package, so that is used only by code that shows something which may need it.
func (m *Method) valuesType(shows bool) *Statement {
	if !m.declared() || shows && m.d.Target.Renders {
		return m.d.Support("Values")
	}
	return m.d.Support("Scalars")
}

func confides(v *model.Var) bool { return v.Confides }

func (m *Method) hasSecrets() bool {
	return slices.ContainsFunc(m.Params, confides) || m.known() != nil
}

// known writes the secrets of the calls that the receiver was followed from, or returns nil.
func (m *Method) known() *Statement {
	if !m.OnFollowed() || !m.d.s.confided[m.layer.target] {
		return nil
	}
	m.d.addValueField("known", m.d.s.confided, field{typ: Index().String(), from: func(p *prologue, _ valuePosition, _ *model.Target) Code {
		secret := slices.DeleteFunc(slices.Clone(p.Params), func(v *model.Var) bool { return !v.Confides })
		if len(secret) == 0 {
			return p.valueFieldOrNil("known")
		}
		var args Code
		if p.declared() {
			args = p.argsOf(nil, secret)
		} else { // rendering an argument finds its secrets
			args = p.argsOf(secret, nil)
		}
		return p.local("known", func(known *Statement) []Code { return []Code{known.Op(":=").Add(p.d.Support("SecretsIn")).Call(args)} })
	}})
	return m.d.Ref("known")
}

func (m *Method) shown(vars []*model.Var) []*model.Var {
	vars = slices.DeleteFunc(slices.Clone(vars), func(v *model.Var) bool { return v == m.Error || v.IsContext || m.declared() && v.Shown == nil })
	m.named = m.named || len(vars) > 0 && slices.Contains(m.Results, vars[0])
	return vars
}

// A renderer writes attributes, with a Values or else with the plain functions.
type renderer struct {
	m               *Method
	values, pointer Code
}

// rendererWith returns the renderer that uses the Values in holder, which may be nil.
func (m *Method) rendererWith(holder Code) renderer {
	if holder == nil {
		return renderer{m: m}
	}
	return renderer{m: m, values: holder, pointer: Op("&").Add(holder).Dot("Values")}
}

func (r renderer) edition() model.Edition { return r.m.d.Target.Edition }

func (r renderer) call(name string, args ...Code) *Statement {
	if r.values == nil {
		return r.m.d.Support(name).Call(args...)
	}
	return Add(r.values).Dot(name).Call(args...)
}

// holder writes the Values.
func (r renderer) holder() *Statement {
	if r.values == nil {
		return r.m.d.Support("Plain")
	}
	return Add(r.values)
}

// valuesPointer writes the Values, as a function takes it.
func (r renderer) valuesPointer() Code { return cmp.Or(r.pointer, Code(r.holder())) }

// value writes what is shown of a parameter or result.
func (r renderer) value(v *model.Var) Code {
	if r.m.declared() {
		return r.part(v.Shown, Lit(v.Shown.Key))
	}
	return r.attr(v, Lit(v.Key()))
}

func (r renderer) attr(v *model.Var, key Code) Code {
	if v.Secret && r.values == nil {
		return r.m.d.Support("Redacted").Call(key)
	} else if v.Secret {
		return r.m.d.Support("Secret").Call(r.pointer, key, code.Of(v.Ident))
	}
	attr := r.plain(v, key)
	for _, beside := range v.Beside {
		name := Code(code.Of(beside.Ident))
		if types.IsInterface(beside.Go) {
			name = r.m.d.Support("NameIn").Call(name)
		} else if !types.Identical(beside.Go, types.Typ[types.String]) {
			name = String().Call(name)
		}
		attr = r.call("Beside", name, attr)
	}
	return attr
}

// plain renders v as cheaply as its type allows.
func (r renderer) plain(v *model.Var, key Code) Code {
	value := code.Of(v.Ident)
	if r.m.mayLeadBack(v) {
		return r.m.d.Support("Type").Call(key, value)
	}
	if scalar := r.scalar(v, key); scalar != nil && len(v.Mask) == 0 {
		if _, predeclared := types.Unalias(v.Go).(*types.Basic); predeclared || r.values == nil {
			return scalar
		}
		return r.m.d.Support("Named").Call(r.pointer, scalar, value)
	}
	// The renderer unmasks a value whose key is revealed, and the mask knows a result by its Name.
	if v.Alias != "" && (reveals(v, v.Name) || reveals(v, v.Alias)) {
		return r.m.d.Support("Renamed").Call(key, r.whole(v, Lit(v.Name)))
	}
	return r.whole(v, key)
}

func reveals(v *model.Var, name string) bool {
	isMasked, isListed := v.Mask[name]
	return isListed && !isMasked
}

// whole leaves v to the renderer of the support package.
func (r renderer) whole(v *model.Var, key Code) Code {
	value, mask := code.Of(v.Ident), maps.Clone(v.Mask)
	if v.SecretText {
		mask = map[string]bool{"*": true}
		maps.Copy(mask, v.Mask)
	}
	switch {
	case r.edition().OmitsNilFields:
		return r.call("Compact", key, value, r.maskOrNil(mask))
	case len(mask) == 0:
		return r.call("Value", key, value)
	}
	return r.call("Masked", key, value, r.m.d.s.mask(mask))
}

func (r renderer) maskOrNil(mask map[string]bool) Code {
	if len(mask) == 0 {
		return Nil()
	}
	return r.m.d.s.mask(mask)
}

// mayLeadBack reports whether the methods of v, which rendering it would call, may be decorated ones.
func (m *Method) mayLeadBack(v *model.Var) bool {
	own := m.Interface()
	isOwnType := types.Identical(v.Go, own.Go) || types.Identical(v.Go, m.d.Target.Go)
	isFollowedResource := v.Follows != nil && types.IsInterface(v.Go) && shape.Has(v.Go, "Close", "Commit")
	return own.Form == model.Interface && isOwnType || isFollowedResource
}

// scalar renders v without boxing it, or returns nil if it is no scalar.
func (r renderer) scalar(v *model.Var, key Code) Code {
	value := code.Of(v.Ident)
	if name := shape.Name(v.Go); name == "time.Time" || name == "time.Duration" {
		return code.Pkg("log/slog", name[len("time."):]).Call(key, value)
	}
	basic := shape.Scalar(v.Go)
	if basic == nil {
		return nil
	}
	switch info := basic.Info(); {
	case info&types.IsString != 0:
		return r.call("String", key, code.As(v, types.String))
	case info&types.IsBoolean != 0:
		return code.Pkg("log/slog", "Bool").Call(key, code.As(v, types.Bool))
	case basic.Kind() == types.Int:
		return code.Pkg("log/slog", "Int").Call(key, code.As(v, types.Int))
	case info&types.IsUnsigned != 0:
		return code.Pkg("log/slog", "Uint64").Call(key, code.As(v, types.Uint64))
	case info&types.IsInteger != 0:
		return code.Pkg("log/slog", "Int64").Call(key, code.As(v, types.Int64))
	case basic.Kind() == types.Float64:
		return r.holder().Dot("Float").Call(key, code.As(v, types.Float64))
	case basic.Kind() == types.Float32:
		return r.holder().Dot("Float32").Call(key, code.As(v, types.Float32))
	}
	return nil
}
