package reports

import (
	"context"
	"slices"
)

// This file holds what serves only the output of earlier releases.

// Listen is ListenFor by the names of kinds.
//
// Deprecated: Use ListenFor.
func (l *Link) Listen(below Stack, kinds ...string) {
	l.listenWhere(below, func(link *Link) bool { return link.isOneOf(kinds) })
}

// isOneOf is a method so that each copy which has Link has this file too. decogen cannot see
// which exported methods the output of an earlier release calls.
func (l *Link) isOneOf(kinds []string) bool { return slices.Contains(kinds, l.name) }

// A ratelimit that was generated before layers had links can only report by its context, and a
// breaker of that age can only hear in that way.
const unlinkedKind = "ratelimit"

// UnlinkedListener returns the Link for a layer that is too old to have one, given the kinds of the
// layers below it. It returns nil if there is no limiter among them to listen to.
func UnlinkedListener(kind string, below []string) *Link {
	if !slices.Contains(below, unlinkedKind) {
		return nil
	}
	l := NewLink(kind)
	l.hearsUnlinked = true
	l.listen()
	return l
}

// ListenToUnlinked makes l take the word of any limiter that has no open Report, if one of the
// layers below is a limiter without a Link.
func ListenToUnlinked(l *Link, below Stack) {
	if below != nil && slices.ContainsFunc(below(), isUnlinkedLimiter) {
		l.hearsUnlinked = true
		l.listen()
	}
}

func isUnlinkedLimiter(layer any) bool {
	named, ok := layer.(interface{ DecogenKind() string })
	_, linked := layer.(interface{ DecogenLink() any })
	return ok && !linked && named.DecogenKind() == unlinkedKind
}

// RefusedUnlinked tells the nearest listener that takes such a limiter's word that it has
// refused the call.
func RefusedUnlinked(ctx context.Context) {
	for r := nearest(ctx); r != nil; r = r.above {
		if r.listener.hearsUnlinked {
			r.mu.Lock()
			r.facts.add(Facts{Events: Refused, refuser: indexOf(unlinkedKind)})
			r.mu.Unlock()
			return
		}
	}
}
