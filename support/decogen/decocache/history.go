//go:build ignore

package decocache

// historySize is how many entities a history remembers.
const historySize = 4096

// A history remembers when something last happened to each of the latest entities. Where it has
// forgotten, it answers that it may have happened to any. The zero history is empty.
type history struct {
	places  map[Entity]int // in records
	records []record       // a ring, in the order of time
	newest  int
	unknown uint64 // the last time at which it may have happened to any entity
}

type record struct {
	entity       Entity
	at           uint64
	older, newer int // the newest and the oldest are neighbours
}

// add notes that it has happened to the entities at a time that is later than all before.
func (h *history) add(about Entities, at uint64) {
	if about.isUnknown() {
		h.unknown = at
		return
	}
	if h.places == nil {
		h.places = map[Entity]int{}
	}
	for _, entity := range about {
		place, isKnown := h.places[entity]
		if !isKnown {
			place = h.makeRoom()
			h.places[entity] = place
		}
		h.records[place].entity, h.records[place].at = entity, at
		h.makeNewest(place)
	}
}

// makeRoom returns the place of a new record, or of the oldest, which is forgotten.
func (h *history) makeRoom() (place int) {
	if place = len(h.records); place < historySize {
		h.records = append(h.records, record{older: place, newer: place})
		return place
	}
	place = h.records[h.newest].newer
	delete(h.places, h.records[place].entity)
	h.unknown = max(h.unknown, h.records[place].at)
	return place
}

func (h *history) makeNewest(place int) {
	if place == h.newest {
		return
	}
	r := &h.records[place]
	h.records[r.older].newer, h.records[r.newer].older = r.newer, r.older
	r.older, r.newer = h.newest, h.records[h.newest].newer
	h.records[r.older].newer, h.records[r.newer].older = place, place
	h.newest = place
}

// hasAnySince reports whether it may have happened to one of the entities after start.
func (h *history) hasAnySince(start uint64, about Entities) bool {
	if h.unknown > start {
		return true
	}
	for _, entity := range about {
		if place, isKnown := h.places[entity]; isKnown && h.records[place].at > start {
			return true
		}
	}
	return false
}

// since returns the entities that it has happened to after start.
func (h *history) since(start uint64) (about Entities) {
	if h.unknown > start {
		return Unknown()
	}
	for place := h.newest; len(about) < len(h.records) && h.records[place].at > start; place = h.records[place].older {
		about = append(about, h.records[place].entity)
	}
	return about
}
