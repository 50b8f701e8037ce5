package scaffold

import (
	"maps"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// A maskVariable is a top-level variable that holds names from --redact and --reveal.
type maskVariable struct {
	name  string
	names map[string]bool
}

// mask writes a variable that holds names, so that no call has to build the map. All the
// values of a target that have the same names share one:
//
//	var decogenStoreMask = map[string]bool{"email": true, "tenant": true}
func (s *stack) mask(names map[string]bool) *Statement {
	if i := slices.IndexFunc(s.masks, func(v maskVariable) bool { return maps.Equal(v.names, names) }); i >= 0 {
		return Id(s.masks[i].name)
	}
	variable := maskVariable{s.privateName("Mask"), names}
	s.masks = append(s.masks, variable)
	return Id(variable.name)
}

func (s *stack) declareMasks() {
	for _, variable := range s.masks {
		var entries []Code
		for _, name := range slices.Sorted(maps.Keys(variable.names)) {
			entries = append(entries, Lit(name).Op(":").Lit(variable.names[name]))
		}
		s.declare(code.Doc(variable.name+" holds the names that are masked (true) or revealed (false) within a value."),
			Var().Id(variable.name).Op("=").Map(String()).Bool().Values(entries...))
	}
}
