package scaffold

import (
	"cmp"
	"maps"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds the fields that each followed value has for itself. Some are filled in by the
// call that hands the value out, as the transaction is in
//
//	result0 = d.followTx(result0, begun)

// An interfaceSet is a set of interfaces.
type interfaceSet map[*model.Target]bool

// followedFrom returns the followed interfaces that come out where starts says, and all
// that those lead to.
func (s *stack) followedFrom(starts func(of *model.Target, m *model.Method, at valuePosition) bool) interfaceSet {
	found := interfaceSet{}
	for before := -1; len(found) > before; {
		before = len(found)
		s.eachMethod(func(t *model.Target, m *model.Method) {
			if s := m.Stream; s != nil && s.Of != nil && (found[t] || starts(t, m, positionOfResult(m))) {
				found[s.Of] = true // lock follows a stream if it is forced to
			}
			eachValue(m, func(v *model.Var, at valuePosition) {
				if v.Follows != nil && (found[t] || starts(t, m, at)) {
					found[v.Follows] = true
				}
			})
		})
	}
	return found
}

// addValueField gives each value of the interfaces the field f, which others may have already.
func (d *Decorator) addValueField(name string, interfaces interfaceSet, f field) {
	if !d.HasField(name) {
		f.own, f.on = true, interfaceSet{}
		d.addField(name, &f)
	}
	maps.Copy(d.byName[name].on, interfaces)
}

// valueField writes m's receiver's field of that name, or returns nil if it has none.
func (m *Method) valueField(name string) *Statement {
	if !m.d.HasField(name) || !m.d.byName[name].on[m.layer.target] {
		return nil
	}
	return m.d.Ref(name)
}

// valueFieldOrNil is valueField, but writes nil if there is no such field.
func (m *Method) valueFieldOrNil(name string) *Statement { return cmp.Or(m.valueField(name), Nil()) }

// own returns the fields that each of l's values has for itself.
func (l *layer) own() []*field {
	return slices.DeleteFunc(slices.Clone(l.d.fields), func(f *field) bool { return !f.own || f.on != nil && !f.on[l.target] })
}

// inheritedFields returns those that come from the call that hands a value out.
func (l *layer) inheritedFields() []*field {
	return slices.DeleteFunc(l.own(), func(f *field) bool { return f.from == nil })
}

// countInheritedFields counts those of all d's layers.
func (d *Decorator) countInheritedFields() (count int) {
	for _, l := range d.layers {
		count += len(l.inheritedFields())
	}
	return count
}

// valuesInWrap writes the fields that have a value of their own in what Wrap returns.
func (l *layer) valuesInWrap() (values []Code) {
	for _, f := range l.own() {
		if f.inWrap != nil {
			values = append(values, code.Keyed(f.name, f.inWrap))
		}
	}
	return values
}
