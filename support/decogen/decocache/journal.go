//go:build ignore

package decocache

import "sync/atomic"

// A journal remembers the latest evictions. It answers two questions: whether a result that was
// being loaded is out of date, and what may have been written in a transaction without a sign of that.
//
// Its time is the number of evictions so far. State.mu must be held, except for now, mark and
// hasLooseWriteSince.
type journal struct {
	evictions atomic.Uint64
	evicted   history

	// A loose write is one that is not tied to a transaction, and so may be inside any. These have a
	// history of their own, since busy transactions would soon push them out of the other.
	loose     history
	lastLoose atomic.Uint64
	isMarked  atomic.Bool // somebody may ask for them
}

// A cause says why results were evicted.
type cause int

const (
	byLooseWrite cause = iota
	byOther            // a write that is tied to its transaction, the end of one, Clear, or another replica's message
)

func (j *journal) now() uint64 { return j.evictions.Load() }

// mark is now, for a caller that will ask for the loose writes since then.
func (j *journal) mark() uint64 {
	if !j.isMarked.Load() {
		j.isMarked.Store(true)
	}
	return j.now()
}

func (j *journal) hasLooseWriteSince(mark uint64) bool { return j.lastLoose.Load() > mark }

// add records an eviction.
func (j *journal) add(about Entities, why cause) {
	at := j.evictions.Add(1)
	j.evicted.add(about, at)
	if why == byLooseWrite && j.isMarked.Load() {
		j.loose.add(about, at)
		j.lastLoose.Store(at)
	}
}

// evictedSince reports whether an eviction since start covers a result with those entities.
func (j *journal) evictedSince(start uint64, about Entities) bool {
	return j.now() > start && (about.isNothing() || j.evicted.hasAnySince(start, about))
}
