package scaffold

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// A layer is the struct type that decorates one interface for one kind.
type layer struct {
	*decoratedType
	d       *Decorator
	name    string
	follow  string // the method that puts it around a followed value, if any is
	methods []*Method
}

// layer returns d's layer for u.
func (d *Decorator) layer(u *decoratedType) *layer {
	if i := slices.IndexFunc(d.layers, func(l *layer) bool { return l.decoratedType == u }); i >= 0 {
		return d.layers[i]
	}
	l := &layer{decoratedType: u, d: d, name: d.s.privateName(u.stem + d.kind.suffix())}
	u.reserve(d.members)
	for _, source := range u.target.Methods {
		l.methods = append(l.methods, &Method{Method: source, d: d, layer: l})
	}
	d.layers = append(d.layers, l)
	return l
}

// method starts the declaration of a method of the struct type called name.
func (s *stack) method(typeName, name string) *Statement {
	return Func().Params(Id(receiver).Op("*").Add(s.instance(typeName))).Id(name)
}

// write declares everything that Build has described.
func (d *Decorator) write() {
	s, root := d.s, d.layers[0]
	d.isBuilt = true
	// Writing one method's prologue can give followed values another field, which the
	// methods before it must fill in too.
	for before := -1; before != d.countInheritedFields(); {
		before = d.countInheritedFields()
		for _, m := range d.All() {
			m.writePrologue()
		}
	}
	d.setUpScope()
	d.declareOptions()

	if root.follow != "" { // what Wrap has put on is never taken off
		d.addValueField("maker", interfaceSet{d.Target: true}, field{typ: Any(), value: Id(receiver)})
	}
	var common, values []Code
	for _, f := range d.fields {
		if f.own {
			continue
		}
		if common = append(common, Id(f.name).Add(f.typ)); f.value != nil {
			values = append(values, code.Keyed(f.name, f.value))
		}
	}
	if d.Follows() {
		values = []Code{code.Keyed(d.shared, Op("&").Add(s.instance(d.shared), code.Literal(values...)))}
		if len(common) == 0 {
			common = []Code{Id("_").Byte().Comment("so that each has an address of its own")}
		}
	}
	values = append(values, root.valuesInWrap()...)
	s.declare(d.OptionsMethod("Wrap", "decorates next. The result is as safe for concurrent use as next.").
		Params(Id("next").Add(root.iface())).Add(root.iface()).Block(append(d.setup, Return(root.expose(root.make(values...))))...))
	if d.Follows() {
		s.declare(code.Doc(d.shared+" is what a decorator shares with the values that it follows."), Type().Add(s.generic(d.shared)).Struct(common...))
		common = []Code{Op("*").Add(s.instance(d.shared))}
	}
	for _, l := range d.layers {
		l.declareFollow()
		fields, owner, maker := slices.Clone(common), Nil(), Nil()
		for _, f := range l.own() {
			fields = append(fields, Id(f.name).Add(f.typ))
		}
		if l.follow != "" {
			owner, maker = Id(receiver).Dot(d.shared), Id(receiver).Dot(d.shared)
		}
		if l == root && l.follow != "" {
			maker = d.Ref("maker")
		}
		l.write(fields, owner, maker)
		for _, m := range l.methods {
			s.Verdicts[m.Method] = append(s.Verdicts[m.Method], m.verdict())
		}
	}
	for _, declaration := range d.extra {
		s.declare(declaration)
	}
}

// make writes a new decorator around next, with the given fields.
func (l *layer) make(values ...Code) *Statement {
	values = slices.Insert(values, 0, Code(code.Keyed(l.d.byName["next"].name, Id("next"))))
	if l.sealed != "" {
		values = slices.Insert(values, 0, Code(code.Keyed(l.sealed, Id("next"))))
	}
	return Op("&").Add(l.s.instance(l.name), code.Literal(values...))
}

// write declares the struct type and its methods. owner is what the layers of its
// decorator share, and maker that of the decorator which may take it off again.
func (l *layer) write(fields []Code, owner, maker Code) {
	s := l.s
	fields = slices.Insert(fields, 0, Code(Id(l.d.byName["next"].name).Add(l.iface())))
	if l.sealed != "" {
		fields = slices.Insert(fields, 0, Code(s.instance(l.sealed)))
	}
	s.declare(Type().Add(s.generic(l.name)).Struct(fields...))
	for _, added := range l.addedMethods() {
		result := l.d.Ref("next")
		switch added.name {
		case l.kind:
			result = Lit(l.d.kind.Name)
		case layerMethod:
			result = List(owner, maker, result)
		}
		s.declare(s.method(l.name, added.name).Add(added.signature).Values(Return(result)))
	}
	l.declareLinkMethod()
	for _, m := range l.methods {
		m.write()
	}
}

type addedMethod struct {
	name      string
	signature Code
}

// addedMethods lists the methods that every decorator of u has beside u's.
func (u *decoratedType) addedMethods() (methods []addedMethod) {
	if u.isFunc() {
		return nil
	}
	methods = []addedMethod{{u.unwrap, Params().Add(u.iface())}, {u.kind, Params().String()}}
	if u.controlled {
		methods = append(methods, addedMethod{"Unwrap", Params().Add(code.Pkg("net/http", "ResponseWriter"))})
	}
	if u.s.follows {
		methods = append(methods, addedMethod{layerMethod, Params().Params(Id("owner"), Id("maker"), Id("below").Any())})
	}
	return methods
}
