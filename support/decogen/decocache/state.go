//go:build ignore

package decocache

import (
	"slices"
	"sync"
	"sync/atomic"
	"weak"
)

// State is what the Caches of one options value share, and what writes evict through. Its
// zero value is ready for use. It is safe for concurrent use, and must not be copied.
type State struct {
	hits   counter
	misses atomic.Uint64

	// mu is held to evict, and to start or store a load; a hit does not take it. There is
	// one for all methods because a load may call another cached method, and must not find
	// an old result there after its own table has been dealt with.
	mu      sync.Mutex
	tables  []weak.Pointer[evictor] // so that a decorator that is dropped is freed
	journal journal
}

// An evictor is a table, whatever its types.
type evictor interface {
	evict(about Entities)
	size() int
}

func (s *State) add(table *evictor) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.tables) == cap(s.tables) { // make room for as many again, so that pruning is rare
		s.tables = slices.DeleteFunc(s.tables, func(p weak.Pointer[evictor]) bool { return p.Value() == nil })
		s.tables = slices.Grow(s.tables, len(s.tables))
	}
	s.tables = append(s.tables, weak.Make(table))
}

// Evict is for the end of a write, even a failed one. It forgets the results that are about
// one of the entities, in every scope, and those that are about none. That includes the
// results that are still being loaded.
func (s *State) Evict(about Entities) { s.evict(about, byWrite) }

// Wrote is [State.Evict] for a write that may be about anything.
func (s *State) Wrote() { s.Evict(Unknown()) }

// Clear forgets every result, those that are still being loaded too.
func (s *State) Clear() { s.evict(Unknown(), byOther) }

func (s *State) evict(about Entities, why cause) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.journal.add(about, why)
	for _, p := range s.tables {
		if table := p.Value(); table != nil {
			(*table).evict(about)
		}
	}
}

// Mark is for the start of what may be a transaction. It returns the present moment, for
// [State.Settle]. A mark is never zero.
func (s *State) Mark() uint64 { return s.journal.now() + 1 }

// Settle is for the end of what may be a transaction. It repeats the evictions of all the
// writes since mark, because what was loaded in the meantime did not show a write that was
// not yet committed. If they were too many to remember, it forgets every result. A zero
// mark does nothing.
func (s *State) Settle(mark uint64) {
	if mark == 0 || !s.journal.hasWriteSince(mark-1) {
		return
	}
	s.mu.Lock()
	written := s.journal.writtenSince(mark - 1)
	s.mu.Unlock()
	s.evict(written, byOther)
}

// Counts are the figures of all the Caches of a State.
type Counts struct {
	// Hits counts the calls that got a stored result, and Misses those that loaded one or
	// waited for another call's.
	Hits, Misses uint64
	// Entries is the number of stored results. It may include some that have expired.
	Entries int
}

// Read returns the figures so far.
func (s *State) Read() Counts {
	counts := Counts{Hits: s.hits.value(), Misses: s.misses.Load()}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.tables {
		if table := p.Value(); table != nil {
			counts.Entries += (*table).size()
		}
	}
	return counts
}
