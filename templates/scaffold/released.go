package scaffold

import . "github.com/dave/jennifer/jen"

// This file holds what only the kinds that were written for earlier releases use.

// Excused is [Method.PassThroughUnlessForced].
//
// Deprecated: Use PassThroughUnlessForced.
func (m *Method) Excused(reason string) bool { return m.PassThroughUnlessForced(reason) }

// Cover is [Method.ForwardIfHeld].
//
// Deprecated: Use ForwardIfHeld.
func (m *Method) Cover(resource Code, holds bool) []Code { return m.ForwardIfHeld(resource, holds) }

// AtEnd is [Method.Postpone] for calling the Clear method of cache, as statements.
//
// Deprecated: Use Postpone.
func (m *Method) AtEnd(cache Code) []Code {
	postpone := m.Postpone(func() Code { return Parens(cache).Dot("Clear") })
	if postpone == nil {
		return nil
	}
	return []Code{Id("_").Op("=").Add(postpone)}
}
