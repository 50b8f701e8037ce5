package judge

import (
	"go/types"
	"regexp"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

var (
	// A method of such a name runs its function in a transaction, whatever it hands it.
	transacts = regexp.MustCompile(`^(Run|Do|Exec|Execute)?(In|With|Within|As)?(Read|Write|ReadWrite|ReadOnly|Serializable)?(Tx|Txn|TX|Transaction)(Func|Context|WithOptions)?$|^Transact$|^Atomic(ally)?$`)
	// One of such a name visits many things, even if they are of the target's own type.
	visits = regexp.MustCompile(`^(Walk|Each|ForEach|Range|Visit|Iter|Iterate|Scan|List|All|Traverse|Inspect)($|[A-Z])`)
)

// callbacks sorts the parameters that are, or may hold, functions.
func (m method) callbacks(t, root *model.Target) {
	for _, v := range m.inputs {
		sig, ok := v.Go.Underlying().(*types.Signature)
		switch {
		case v.Variadic && isOption(shape.Elem(v.Go)), ok && shape.IsOption(v.Go):
		case ok && shape.Consumed(v.Go, root.Package) != "": // an iterator
		case ok && !visits.MatchString(m.name) && (transacts.MatchString(m.name) || handsTransaction(sig, t, root)):
			v.Transactional, m.CallsBack = true, true
		case ok:
			v.Callback, m.CallsBack = true, true
			if v.Func == nil && m.UsesUp == "" { // so it cannot be seen to run
				m.UsesUp = v.Name + " is a function"
			}
		default:
			v.Open = shape.Open(v.Go)
			if elem := shape.Elem(v.Go); elem != nil && m.UsesUp == "" {
				if _, ok := elem.Underlying().(*types.Signature); ok && !isOption(elem) {
					m.UsesUp, m.CallsBack = v.Name+" holds functions", true
				}
			}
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

func handsTransaction(sig *types.Signature, t, root *model.Target) bool {
	for v := range sig.Params().Variables() {
		handed := v.Type()
		if pointer, ok := handed.(*types.Pointer); ok && root.Form == model.Concrete {
			handed = pointer.Elem()
		}
		name := shape.Short(v.Type())
		if shape.IsTransaction(v.Type()) || name == "Tx" || name == "Txn" || types.Identical(handed, t.Go) || types.Identical(handed, root.Go) {
			return true
		}
	}
	return false
}
