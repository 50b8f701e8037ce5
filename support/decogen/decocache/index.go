//go:build ignore

package decocache

import (
	"runtime"
	"sync"
	"weak"
)

// An index finds the results that are about an entity, in all the tables of a State. Results
// that are about nothing are listed under unknown.
//
// A program may wrap each of its transactions, and so make and drop tables all the time. So the
// index does not keep a table alive, and an eviction touches only those that have something to
// evict: even a look through a weak pointer saves a table from the collection that is under way.
//
// It has a lock of its own because otter may drop a result during any call, even a hit.
type index struct {
	mu      sync.Mutex
	first   map[Entity]*link
	size    int // the number of links
	orphans int // those of them whose tables have been freed
}

// A table that has stored something since it was last emptied is listed, as a whole, under one
// of these. No real entity lacks a name.
var (
	tablesWithEntities    = Entity{value: "with entities"}
	tablesWithoutEntities = Entity{value: "without entities"}
)

// A member is a table as the index knows it.
type member struct {
	index *index
	table weak.Pointer[Table]
	whole link

	links   int // that are listed
	isFreed bool
}

// A place is one entry of a table, or else all of them.
type place struct {
	member  *member
	hash    uint64
	isWhole bool
}

// A link is a place in the list of one entity.
type link struct {
	entity     Entity
	member     *member // nil unless it is listed
	hash       uint64
	prev, next *link
}

func (l *link) place() place { return place{l.member, l.hash, l == &l.member.whole} }

func (x *index) enroll(t *Table) *member {
	m := &member{index: x, table: weak.Make(t), whole: link{entity: tablesWithoutEntities}}
	if t.options.HasEntities {
		m.whole.entity = tablesWithEntities
	}
	runtime.AddCleanup(t, x.forget, m)
	return m
}

// forget is for a table that has been freed. Its links go once they and their like are half
// of all, so that looking for them costs no more than adding them did.
func (x *index) forget(m *member) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.unlink(&m.whole)
	m.isFreed = true
	if x.orphans += m.links; 2*x.orphans <= x.size {
		return
	}
	for _, l := range x.first {
		for l != nil {
			next := l.next
			if l.member.isFreed {
				x.unlink(l)
			}
			l = next
		}
	}
}

// add lists an entry of m under each of the entities. The entry keeps the links, for remove.
func (x *index) add(m *member, hash uint64, about Entities) []link {
	links := make([]link, len(about))
	x.mu.Lock()
	defer x.mu.Unlock()
	if m.whole.member == nil {
		x.link(&m.whole, m)
	}
	for i, entity := range about {
		links[i] = link{entity: entity, hash: hash}
		x.link(&links[i], m)
	}
	return links
}

// remove undoes add.
func (x *index) remove(links []link) {
	if len(links) == 0 {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	for i := range links {
		x.unlink(&links[i])
	}
}

// take appends the places that a write with those entities must evict, and lists them no more.
// The caller holds State.mu until it has evicted them, so no other write can miss one.
func (x *index) take(places []place, about Entities) []place {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.size == 0 {
		return places
	}
	places = x.takeList(places, tablesWithoutEntities)
	if about.isUnknown() {
		return x.takeList(places, tablesWithEntities)
	}
	for _, entity := range about {
		places = x.takeList(places, entity)
	}
	return x.takeList(places, unknown)
}

func (x *index) takeList(places []place, entity Entity) []place {
	for l := x.first[entity]; l != nil; {
		next := l.next
		places = append(places, l.place())
		x.unlink(l)
		l = next
	}
	return places
}

// find returns the places that are listed under the entities.
func (x *index) find(entities ...Entity) (places []place) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for _, entity := range entities {
		for l := x.first[entity]; l != nil; l = l.next {
			places = append(places, l.place())
		}
	}
	return places
}

// link puts l at the head of its list. x.mu is held.
func (x *index) link(l *link, m *member) {
	l.member, l.next = m, x.first[l.entity]
	if l.next != nil {
		l.next.prev = l
	}
	x.first[l.entity] = l
	x.size++
	m.links++
}

// unlink undoes link, unless that has been done. x.mu is held.
func (x *index) unlink(l *link) {
	if l.member == nil {
		return
	}
	if l.next != nil {
		l.next.prev = l.prev
	}
	switch {
	case l.prev != nil:
		l.prev.next = l.next
	case l.next != nil:
		x.first[l.entity] = l.next
	default:
		delete(x.first, l.entity)
	}
	x.size--
	l.member.links--
	if l.member.isFreed {
		x.orphans--
	}
	l.member, l.prev, l.next = nil, nil, nil
}
