package describe

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file says when a path means a result by its Alias. A path that means a declared name must not
// come to mean more: --show user, for a parameter that holds a login, would log each whole User.

// NoteNames notes what the methods of obj, a target of the request, call their parameters and results.
// It must be called for all targets before any is described.
func (r *Rules) NoteNames(obj types.Object) {
	if !r.Edition.NamesResultsByType || len(r.paths)+len(r.entities) == 0 {
		return
	}
	t := obj.Type()
	if signature, ok := t.Underlying().(*types.Signature); ok {
		r.noteNamesIn(signature)
		return
	}
	if !types.IsInterface(t) && !shape.IsPointer(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		r.noteNamesIn(method.Type().(*types.Signature))
	}
}

func (r *Rules) noteNamesIn(signature *types.Signature) {
	for _, tuple := range []*types.Tuple{signature.Params(), signature.Results()} {
		for v := range tuple.Variables() {
			r.declared = append(r.declared, v.Name())
		}
	}
}

// mayMeanAlias reports whether name, which starts a path of e that names no method, may be an Alias.
// The module's settings are also for other directives, whose names are not known here.
func (r *Rules) mayMeanAlias(e *Entry, name string) bool {
	return e.From != FromModule && !slices.Contains(r.declared, name)
}

// valuesCalled returns those of vars that go by name. As parameters come before results, and no two
// results share a name of either sort, a declared name comes before an Alias.
func valuesCalled(vars []*model.Var, name string, byAlias bool) []*model.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *model.Var) bool {
		return v.Name != name && (!byAlias || v.Key() != name)
	})
}

// keysOf returns what logs call vars.
func keysOf(vars []*model.Var) (keys []string) {
	for _, v := range vars {
		keys = append(keys, v.Key())
	}
	return keys
}

// aliasHint ends the error about a path that has matched nothing. method, unless it is "", has a
// result that the path would mean if it named that method.
func aliasHint(method, path string) string {
	if method == "" {
		return ""
	}
	return "; for a result, name its method too, as in " + method + "." + path
}
