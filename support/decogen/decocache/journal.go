//go:build ignore

package decocache

import (
	"slices"
	"sync/atomic"
)

// journalSize is how many evicted entities a journal remembers.
const journalSize = 4096

// A journal remembers the latest evictions. It answers two questions: whether a result
// that was being loaded is out of date, and what was written during a transaction. Where
// it has forgotten, it answers that anything may have changed.
//
// Its time is the number of evictions so far. State.mu must be held, except for now and
// hasWriteSince.
type journal struct {
	evictions atomic.Uint64
	lastWrite atomic.Uint64

	records []record          // a ring, of at most journalSize
	oldest  int               // the place in a full ring that is used next
	latest  map[Entity]uint64 // when each entity in records was last evicted

	// When the last eviction was, and the last write, whose entities are not in records.
	unknownEviction, unknownWrite uint64
}

type record struct {
	entity Entity
	at     uint64
	why    cause
}

// A cause says why results were evicted. The end of a transaction repeats only the evictions
// of writes, or overlapping transactions would repeat each other's repetitions without end.
type cause int

const (
	byWrite cause = iota
	byOther       // Clear, another replica's message, or the end of a transaction
)

func (j *journal) now() uint64 { return j.evictions.Load() }

func (j *journal) hasWriteSince(start uint64) bool { return j.lastWrite.Load() > start }

// add records an eviction.
func (j *journal) add(about Entities, why cause) {
	at := j.evictions.Add(1)
	if why == byWrite {
		j.lastWrite.Store(at)
	}
	if about.isUnknown() {
		j.lose(at, why)
		return
	}
	if j.latest == nil {
		j.latest = map[Entity]uint64{}
	}
	for _, entity := range about {
		j.push(record{entity, at, why})
	}
}

func (j *journal) push(r record) {
	if len(j.records) < journalSize {
		j.records = append(j.records, r)
	} else {
		old := j.records[j.oldest]
		if j.latest[old.entity] == old.at {
			delete(j.latest, old.entity)
		}
		j.lose(old.at, old.why)
		j.records[j.oldest], j.oldest = r, (j.oldest+1)%journalSize
	}
	j.latest[r.entity] = r.at
}

// lose notes that an eviction may have been of anything.
func (j *journal) lose(at uint64, why cause) {
	j.unknownEviction = max(j.unknownEviction, at)
	if why == byWrite {
		j.unknownWrite = max(j.unknownWrite, at)
	}
}

// evictedSince reports whether an eviction since start covers a result with those entities.
func (j *journal) evictedSince(start uint64, about Entities) bool {
	switch {
	case j.now() == start:
		return false
	case about.isNothing(), j.unknownEviction > start:
		return true
	}
	return slices.ContainsFunc(about, func(entity Entity) bool { return j.latest[entity] > start })
}

// writtenSince returns the entities of the writes since start.
func (j *journal) writtenSince(start uint64) (written Entities) {
	if j.unknownWrite > start {
		return Unknown()
	}
	for i := len(j.records) - 1; i >= 0; i-- { // from the newest
		r := j.records[(j.oldest+i)%len(j.records)]
		if r.at <= start {
			break
		}
		if r.why == byWrite {
			written = append(written, r.entity)
		}
	}
	return written
}
