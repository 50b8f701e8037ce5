package describe

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
)

// declared is a method, with each place that declares it: overlapping
// embedded interfaces may give it several names for a parameter, and comments.
type declared struct {
	name      string
	signature *types.Signature
	objects   []types.Object
}

// interfaceMethods lists the methods of t, which obj declares: its own in
// source order, then those of each interface that it embeds.
func (d *Describer) interfaceMethods(obj types.Object, t types.Type) []declared {
	pos := d.Program.Position(obj.Pos())
	var methods []declared
	index, seen, sound := map[string]int{}, map[types.Type]bool{}, true
	var walk func(types.Type)
	walk = func(t types.Type) {
		for named := t; ; {
			if n, ok := named.(interface{ Obj() *types.TypeName }); ok && n.Obj().Pkg() != nil {
				sound = d.sound(n.Obj()) && sound
			}
			alias, ok := named.(*types.Alias)
			if !ok {
				break
			}
			named = alias.Rhs()
		}
		iface, ok := t.Underlying().(*types.Interface)
		if t.Underlying() == types.Typ[types.Invalid] && sound {
			sound = false
			d.errs.At(pos, "%s embeds a type that does not compile; fix that first", obj.Name())
		}
		if !ok || seen[iface] {
			return
		}
		seen[iface] = true
		own := slices.SortedStableFunc(iface.ExplicitMethods(), func(a, b *types.Func) int { return cmp.Compare(a.Pos(), b.Pos()) })
		for _, fn := range own {
			if i, ok := index[fn.Id()]; ok {
				methods[i].objects = append(methods[i].objects, fn)
			} else {
				index[fn.Id()] = len(methods)
				methods = append(methods, declared{fn.Name(), fn.Signature(), []types.Object{fn}})
			}
		}
		for embedded := range iface.EmbeddedTypes() {
			walk(embedded)
		}
	}
	walk(t)
	if !sound {
		return nil
	}
	if !t.Underlying().(*types.Interface).IsMethodSet() {
		d.errs.At(pos, "%s is a constraint: it restricts types, so no value can have it; decorate an interface that has only methods", obj.Name())
		return nil
	}
	return slices.DeleteFunc(methods, func(m declared) bool { return d.sealed(obj, m) })
}

// sealed reports whether the output package cannot declare m. Embedding the
// interface supplies such a method, undecorated. That is right for a marker,
// and the best that can be done for a third package's method; but if it does
// work in the target's own package, the decorator belongs there.
func (d *Describer) sealed(owner types.Object, m declared) bool {
	fn := m.objects[0]
	if fn.Exported() || fn.Pkg().Path() == d.Out.Path {
		return false
	}
	marker := m.signature.Params().Len() == 0 && m.signature.Results().Len() == 0
	switch {
	case owner != d.owner:
		d.errs.At(d.Program.Position(fn.Pos()), "--optional %s: its method %s is unexported, so only package %s can implement it",
			owner.Name(), fn.Name(), fn.Pkg().Path())
	case !marker && fn.Pkg() == owner.Pkg():
		d.errs.At(d.Program.Position(fn.Pos()), "%s.%s is unexported, so only package %s can implement it; generate into that package",
			owner.Name(), fn.Name(), fn.Pkg().Path())
	}
	d.target.Sealed = true
	return true
}

// concreteMethods lists the exported methods of a pointer to the target.
func (d *Describer) concreteMethods(obj types.Object) (methods []declared) {
	t := d.target
	receiver := t.Go
	if _, ok := receiver.Underlying().(*types.Pointer); !ok {
		receiver = types.NewPointer(receiver)
	}
	if brokenEmbedding(t.Go, map[types.Type]bool{}) {
		if d.sound(obj) {
			d.errs.At(t.Pos, "%s is or embeds a type that does not compile, so its methods are unknown; fix that first", obj.Name())
		}
		return nil
	}
	for selection := range types.NewMethodSet(receiver).Methods() {
		if fn := selection.Obj(); fn.Exported() && selection.Type().(*types.Signature).TypeParams().Len() == 0 && d.sound(fn) {
			methods = append(methods, declared{fn.Name(), selection.Type().(*types.Signature), []types.Object{fn}})
		}
	}
	for _, generic := range d.Program.GenericMethods(t.Go) {
		d.notes = append(d.notes, diag.At(generic.Position(generic.Names[0].Text),
			"%s.%s has type parameters, which no interface's method can; the derived interface leaves the method out", t.Declared, generic.Names[0].Text).Error())
	}
	return methods
}

func brokenEmbedding(t types.Type, seen map[types.Type]bool) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if structure, ok := t.Underlying().(*types.Struct); ok && !seen[t] {
		seen[t] = true
		for field := range structure.Fields() {
			if field.Embedded() && brokenEmbedding(field.Type(), seen) {
				return true
			}
		}
	}
	return t.Underlying() == types.Typ[types.Invalid]
}

// merge reports whether the target already has m, a method of the optional
// interface iface, and notes that iface has it too.
func (d *Describer) merge(m declared, iface model.Code) bool {
	i := slices.IndexFunc(d.target.Methods, func(other *model.Method) bool { return other.Name == m.name })
	if i < 0 {
		return false
	}
	other := d.target.Methods[i]
	same := func(vars []*model.Var, tuple *types.Tuple) bool {
		return slices.EqualFunc(vars, slices.Collect(tuple.Variables()), func(a *model.Var, b *types.Var) bool { return types.Identical(a.Go, b.Type()) })
	}
	variadic := len(other.Params) > 0 && other.Params[len(other.Params)-1].Variadic
	if !same(other.Params, m.signature.Params()) || !same(other.Results, m.signature.Results()) || variadic != m.signature.Variadic() {
		d.errs.At(d.Program.Position(m.objects[0].Pos()), "--optional: this %s differs from %s, and no value can have both; drop one", m.name, other.Label)
	}
	if len(other.Optional) > 0 {
		other.Optional = append(other.Optional, iface)
	}
	return true
}
