//go:build ignore

package decocache

import (
	"context"
	"sync"
	"sync/atomic"
)

// State is what the Tables of one options value share, and what writes evict through. Its
// zero value is ready for use. It is safe for concurrent use, and must not be copied.
type State struct {
	hits   counter
	misses atomic.Uint64

	// mu is held to evict, and to start or store a load; a hit does not take it. There is
	// one for all methods because a load may call another cached method, and must not find
	// an old result there after its own table has been dealt with.
	mu      sync.Mutex
	index   *index // of what is stored in all the tables; nil until there is one
	journal journal
	doubts  doubts
}

// enroll makes t one of the tables that s evicts from.
func (s *State) enroll(t *Table) *member {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.index == nil {
		s.index = &index{first: map[Entity]*link{}}
	}
	return s.index.enroll(t)
}

// evict forgets the results that are about one of the entities, in every scope, and those that
// are about none. That includes the results that are still being loaded.
func (s *State) evict(c change, why cause) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.journal.add(c.about, why)
	if c.inDoubt {
		s.doubts.add(c.about)
	}
	if s.index == nil {
		return
	}
	var few [8]place // so that most writes allocate nothing
	for _, p := range s.index.take(few[:0], c.about) {
		switch t := p.member.table.Value(); {
		case t == nil:
		case p.isWhole:
			t.entries.InvalidateAll()
		default:
			t.entries.Invalidate(p.hash)
		}
	}
}

// Mark is for the start of what may be a transaction. It returns the present moment, for
// [Writer.Settle]. A mark is never zero.
func (s *State) Mark() uint64 { return s.journal.mark() + 1 }

// Settle is [Writer.Settle] for an end that cannot leave a commit in doubt, such as a rollback.
func (s *State) Settle(mark uint64) { Writer{State: s}.Settle(context.Background(), mark, nil) }

// looseWritesSince returns what the writes since mark that are tied to no transaction were about.
// If they were too many to remember, that is [Unknown]. There are none since a zero mark.
func (s *State) looseWritesSince(mark uint64) (about Entities, found bool) {
	if mark == 0 || !s.journal.hasLooseWriteSince(mark-1) {
		return nil, false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.journal.loose.since(mark - 1), true
}

// Counts are the figures of all the Tables of a State.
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
	if s.index == nil {
		return counts
	}
	for _, p := range s.index.find(tablesWithEntities, tablesWithoutEntities) {
		if t := p.member.table.Value(); t != nil {
			counts.Entries += t.entries.EstimatedSize()
		}
	}
	return counts
}
