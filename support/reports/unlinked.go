package reports

import "context"

// This file serves a breaker and a ratelimit in one stack, of which one or both were
// generated before layers had links. Such a limiter can only report by its context.

// ListenToUnlinked makes l take the word of any limiter that has no open Report.
func ListenToUnlinked(l *Link) {
	l.hearsUnlinked = true
	l.listen()
}

// HasUnlinked reports whether s has a layer of the given kind that has no Link.
func HasUnlinked(s Stack, kind string) bool {
	if s == nil {
		return false
	}
	for _, layer := range s() {
		named, ok := layer.(interface{ DecogenKind() string })
		if _, linked := layer.(interface{ DecogenLink() any }); ok && !linked && named.DecogenKind() == kind {
			return true
		}
	}
	return false
}

// RefusedUnlinked tells the nearest listener that takes such a limiter's word that a
// ratelimit has refused the call.
func RefusedUnlinked(ctx context.Context) {
	for r := nearest(ctx); r != nil; r = r.above {
		if r.listener.hearsUnlinked {
			r.mu.Lock()
			r.facts.Note(RefusedByRateLimit)
			r.mu.Unlock()
			return
		}
	}
}
