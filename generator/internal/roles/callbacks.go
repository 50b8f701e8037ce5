package roles

import (
	"go/types"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// callbacks sorts the parameters that are, or may hold, functions.
func (m *method) callbacks() {
	for _, v := range m.inputs {
		_, function := v.Go.Underlying().(*types.Signature)
		calls := callback(v) != nil
		v.Transactional = calls && m.Role == model.Begin
		v.Callback = calls && function && !v.Transactional
		v.Open = !function && (!v.Variadic || !isOption(shape.Elem(v.Go))) && isOpen(v.Go)
		// It cannot be seen to run, so it must be taken to have.
		if unseen := v.Callback && v.Func == nil || calls && shape.Elem(v.Go) != nil; unseen && m.Spends == nil {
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
