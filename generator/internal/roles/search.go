package roles

import (
	"go/types"
	"strings"

	"github.com/decogen/decogen/generator/model"
)

// A place says where in a value a type stands.
type place int

const (
	top     place = iota // it is the value
	visible              // it is an element, or an exported field
	private              // it is an unexported field that the search enters
	foreign              // it is one that the search does not enter
)

// stop is what a match says of a type that is not to be searched.
const stop model.Thing = "stop"

func exported(f *types.Var) bool { return f.Exported() || f.Embedded() }

// search looks in t, its elements and its fields for a type that match names. It
// looks at every field, and within those that enters picks.
func search(t types.Type, enters func(*types.Var) bool, match func(types.Type, place) model.Thing) *model.Holding {
	seen := map[types.Type]bool{}
	var look func(t types.Type, path string, at place) *model.Holding
	look = func(t types.Type, path string, at place) *model.Holding {
		if what := match(t, at); what != "" && what != stop {
			return &model.Holding{What: what, Within: at != top, Field: strings.TrimPrefix(path, ".")}
		} else if what == stop || at == foreign || seen[t] {
			return nil
		}
		seen[t] = true
		switch t := t.Underlying().(type) {
		case interface{ Elem() types.Type }:
			return look(t.Elem(), path, max(at, visible))
		case *types.Struct:
			for field := range t.Fields() {
				at := visible
				if !enters(field) {
					at = foreign
				} else if !field.Exported() {
					at = private
				}
				if held := look(field.Type(), path+"."+field.Name(), at); held != nil {
					return held
				}
			}
		}
		return nil
	}
	return look(t, "", top)
}
