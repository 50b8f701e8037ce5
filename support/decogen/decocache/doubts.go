//go:build ignore

package decocache

import (
	"time"

	"github.com/decogen/decogen/support/decogen"
)

// This file allows for a write that is in doubt: its call has ended by a deadline, a cancellation
// or a broken connection, so the server may carry it out after the eviction. Whatever is loaded
// in between would be stale for good, so for a while what it covers is kept only until that while is over.

// doubtTime is that while. docs/cache.md states it.
const doubtTime = 10 * time.Second

// A moment is a reading of decogen.Now, which may be negative. Zero stands for none.
type moment time.Duration

func now() moment { return moment(decogen.Now()) }

// plus may wrap around, for a very long TTL. That does no harm, since isAfter subtracts.
func (m moment) plus(d time.Duration) moment {
	if sum := m + moment(d); sum != 0 {
		return sum
	}
	return 1
}

func (m moment) isAfter(other moment) bool { return m-other > 0 }

// latest returns the later of two moments, of which either may be none.
func latest(a, b moment) moment {
	if a == 0 || b != 0 && b.isAfter(a) {
		return b
	}
	return a
}

// doubts holds when the doubt about each write ends. State.mu must be held.
type doubts struct {
	about    map[Entity]moment
	anything moment // for the writes that may be about anything, and those that have left the map
	last     moment // of them all
}

func (d *doubts) add(about Entities) {
	began := now()
	if len(d.about) >= historySize {
		d.prune(began)
	}
	d.last = began.plus(doubtTime)
	if about.isUnknown() || len(about) > historySize {
		d.anything = d.last
		return
	}
	if d.about == nil {
		d.about = map[Entity]moment{}
	}
	for _, entity := range about {
		d.about[entity] = d.last
	}
}

// prune forgets the doubts that have ended, which matter only to a load that began before that.
// If too many are left, as during an outage, it doubts everything in their place.
func (d *doubts) prune(now moment) {
	for entity, end := range d.about {
		if !end.isAfter(now) {
			d.anything = latest(d.anything, end)
			delete(d.about, entity)
		}
	}
	if len(d.about) > historySize/2 {
		d.about, d.anything = nil, d.last
	}
}

// start returns what endFor needs to know of a load that starts now. Most caches never have a
// doubt, and need not read the clock. One that comes during the load also makes that outdated.
func (d *doubts) start() moment {
	if d.last == 0 {
		return 0
	}
	return now().plus(0)
}

// endFor returns the end of the doubts that cover a result with those entities, if any was
// there at the start of its load.
func (d *doubts) endFor(about Entities, start moment) (end moment) {
	if start == 0 || !d.last.isAfter(start) {
		return 0
	}
	if about.isNothing() {
		return d.last
	}
	end = d.anything
	for _, entity := range about {
		end = latest(end, d.about[entity])
	}
	if end == 0 || !end.isAfter(start) {
		return 0
	}
	return end
}
