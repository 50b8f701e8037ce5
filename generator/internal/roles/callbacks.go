package roles

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// callback returns the function that v is or holds, unless that is an option or an iterator.
func callback(v *model.Var) *types.Signature {
	t := v.Go
	if holder, ok := t.Underlying().(interface{ Elem() types.Type }); ok && !shape.IsPointer(t) && flow(t) == "" {
		if t = holder.Elem(); isOption(t) {
			return nil
		}
	}
	if sig, ok := t.Underlying().(*types.Signature); ok && !shape.IsOption(t) && flow(t) == "" {
		return sig
	}
	return nil
}

func (m *method) callsBack() bool {
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return callback(v) != nil })
}

// givenToCallbacks returns the types of what the callbacks of m are given.
func (m *method) givenToCallbacks() (given []types.Type) {
	for _, v := range m.inputs {
		if sig := callback(v); sig != nil {
			for param := range sig.Params().Variables() {
				given = append(given, param.Type())
			}
		}
	}
	return given
}

// callbacks sorts the parameters that are, or may hold, functions.
func (m *method) callbacks() {
	m.HiddenCallbacks = nil
	for _, v := range m.inputs {
		_, function := v.Go.Underlying().(*types.Signature)
		calls := callback(v) != nil
		if v.CallsBack = calls; !calls {
			m.HiddenCallbacks = append(m.HiddenCallbacks, m.findHiddenCallbacks(v)...)
		}
		v.Transactional = calls && m.Role == model.Begin
		v.Callback = calls && function && !v.Transactional
		areOptions := v.Variadic && isOption(shape.Elem(v.Go))
		v.Open = !function && !areOptions && isOpen(v.Go)
		// These cannot be seen to run, so they must be taken to have.
		cannotBeNamed, areSeveral := v.Callback && v.Func == nil, calls && shape.Elem(v.Go) != nil
		if m.Spends == nil && (cannotBeNamed || areSeveral) {
			m.Spends = &model.Holding{Var: v, What: model.AFunction, Within: !function}
		}
	}
}

// isOption reports whether t, of which a method takes any number, sets an option:
// whether it takes a single thing to change.
func isOption(t types.Type) bool {
	sig, ok := t.Underlying().(*types.Signature)
	if !ok || shape.IsOption(t) {
		return ok
	}
	if sig.Params().Len() != 1 || sig.Results().Len() > 1 {
		return false
	}
	param := sig.Params().At(0).Type()
	if sig.Results().Len() == 0 || shape.IsError(sig.Results().At(0).Type()) {
		return shape.IsPointer(param)
	}
	return types.Identical(sig.Results().At(0).Type(), param)
}

// isOpen reports whether t, or an element or exported field of it, says nothing
// of the values that it will hold, or is a function that a call may hand things to.
func isOpen(t types.Type) bool {
	return search(t, exported, func(t types.Type, at place) model.Thing {
		if at == foreign {
			return stop
		}
		_, parameter := types.Unalias(t).(*types.TypeParam)
		sig, function := t.Underlying().(*types.Signature)
		return thingIf(parameter || shape.IsAny(t) || function && sig.Params().Len() > 0 && !shape.IsOption(t), model.AFunction)
	}) != nil
}
