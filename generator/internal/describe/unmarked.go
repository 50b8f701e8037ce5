package describe

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
)

// presumeInvalidations makes each method that may write, and has no mark for the cache, evict
// everything, if the edition says so. It comes after findEntities, since a rule such as
// --entity user=id was not written with such a method in mind.
func (d *Describer) presumeInvalidations() {
	if !d.Rules.Edition.EvictsAtUnmarkedWrites || !slices.Contains(d.Rules.Kinds, "cache") {
		return
	}
	for _, t := range append([]*model.Target{d.target}, d.target.Followed...) {
		for _, m := range t.Methods {
			mayWrite := m.Role == model.Write || m.Role == model.Idempotent
			isSettled := m.Cached || m.Invalidates || d.evictsNothing[m]
			if mayWrite && !isSettled {
				m.Invalidates, m.Unmarked = true, true
			}
		}
	}
}
