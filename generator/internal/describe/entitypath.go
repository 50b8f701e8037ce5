package describe

import (
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/shown"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/diag"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// This file turns the path of an entity, such as order.Items.SKU, into the checks and
// loops that read it.

// entityRoot returns the parameter or result of m at which path starts. byAlias is set if that may be an Alias.
func (d *Describer) entityRoot(m *model.Method, path []string, byAlias bool) (*model.Var, error) {
	vars := slices.DeleteFunc(slices.Concat(m.Params, m.Values()), func(v *model.Var) bool { return v.IsContext })
	called := valuesCalled(vars, path[0], byAlias)
	if len(called) == 0 {
		return nil, fmt.Errorf("%s %w or result%s", m.Label, errNoValue, diag.Hint(path[0], keysOf(vars)))
	}
	if len(called) > 1 { // in Get(user string) *User, only the result has user.ID
		if _, _, err := d.walkEntityPath(m, called[0], path); errors.Is(err, shown.ErrMissing) {
			return called[1], nil
		}
	}
	return called[0], nil
}

// walkEntityPath follows path, which starts at root. It returns the way there, without
// its Entity, and the type of what it finds.
func (d *Describer) walkEntityPath(m *model.Method, root *model.Var, path []string) (model.EntityPath, types.Type, error) {
	found := model.EntityPath{Path: strings.Join(path, "."), Root: root, InResult: slices.Contains(m.Results, root)}
	w := entityWalk{at: *root, items: names.Scope{}}
	for i, field := range path[1:] {
		w.at.Name = strings.Join(path[:i+1], ".") // for errors
		w.enterSlices()
		way, err := d.finder.Follow(&w.at, []string{field}, false)
		if err != nil {
			return found, nil, err
		}
		for _, part := range way {
			w.require(part.Needs...)
		}
		w.at = *way[len(way)-1].Value
	}
	w.enterSlices()
	if shape.IsPointer(w.at.Go) {
		w.require(w.at.Ident)
		w.at.Ident, w.at.Go = "*"+w.at.Ident, shape.Pointee(w.at.Go)
	}
	found.Steps, found.Value = w.steps, w.at.Ident

	where, throughSlice := found.Path+" of "+m.Label, len(w.items) > 0
	switch {
	case w.at.Secret || d.finder.Hides(w.at.Go):
		return found, nil, fmt.Errorf("%s is a secret, which must not be in the messages that replicas exchange; name an ID instead or, if it is no secret, add --reveal", where)
	case !canIdentify(w.at.Go):
		return found, nil, fmt.Errorf("%s has type %s; name a string, an integer, a comparable type with a String or MarshalText method, or a field that is one", where, typeText(w.at.Go))
	case found.InResult && throughSlice && !m.Invalidates:
		return found, nil, fmt.Errorf("%s is in a slice, and a new member would never evict the cached result; name a parameter, or leave the method without an entity, so that every write evicts it", where)
	}
	return found, w.at.Go, nil
}

// An entityWalk is a path as far as it has been followed.
type entityWalk struct {
	at    model.Var // its Ident is the expression
	steps []model.EntityStep
	items names.Scope // the variables of its loops
}

func (w *entityWalk) require(notNil ...model.Code) {
	for _, value := range notNil {
		w.steps = append(w.steps, model.EntityStep{NotNil: value})
	}
}

// enterSlices moves on from a slice, or a pointer to one, to each of its elements.
func (w *entityWalk) enterSlices() {
	const maxDepth = 8 // a type such as "type Tree []Tree" has no innermost element
	for range maxDepth {
		list := shape.Pointee(w.at.Go)
		elem := shape.Elem(list)
		if elem == nil || canIdentify(list) || types.Identical(elem, types.Typ[types.Byte]) {
			return
		}
		if shape.IsPointer(w.at.Go) {
			w.require(w.at.Ident)
			w.at.Ident = "*" + w.at.Ident
		}
		item := model.Code(names.Local(w.items.Take("item")))
		w.steps = append(w.steps, model.EntityStep{Slice: w.at.Ident, Item: item})
		w.at.Ident, w.at.Go = item, elem
	}
}

// canIdentify reports whether the values of t can be those of an entity. For a type
// parameter, that is known only at run time.
func canIdentify(t types.Type) bool {
	if shape.IsBasic(t, types.IsString|types.IsInteger) {
		return true
	}
	if shape.IsInterface(t) || shape.IsPointer(t) || !types.Comparable(t) {
		return false
	}
	_, isTypeParam := types.Unalias(t).(*types.TypeParam)
	byteSlice := types.NewSlice(types.Typ[types.Byte])
	return isTypeParam || hasGetter(t, "String", types.Typ[types.String]) || hasGetter(t, "MarshalText", byteSlice, errorType)
}

// hasGetter reports whether t or *t has the named method, with no parameters and those results.
func hasGetter(t types.Type, name string, results ...types.Type) bool {
	method := shape.Method(t, name)
	return method != nil && method.Params().Len() == 0 &&
		slices.EqualFunc(slices.Collect(method.Results().Variables()), results, func(v *types.Var, want types.Type) bool { return types.Identical(v.Type(), want) })
}
