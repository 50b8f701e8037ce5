//go:build ignore

package decocache

import (
	"iter"

	"github.com/maypok86/otter/v2"
)

// This file has the one instantiation of otter. Each costs the compiler seconds and some
// hundred megabytes, so otter is keyed by the hash of a key, and never sees a method's types.

// entries is what a table needs of otter. It is an interface because the compiler would
// instantiate otter again in each package that can reach its type, even through a private field.
type entries interface {
	GetIfPresent(hash uint64) (entry, bool)
	GetEntryQuietly(hash uint64) (otter.Entry[uint64, entry], bool)
	Set(hash uint64, e entry) (entry, bool)
	Invalidate(hash uint64) (entry, bool)
	InvalidateAll()
	All() iter.Seq2[uint64, entry]
	EstimatedSize() int
}

// newEntries returns room for so many entries. Those that go are removed from x, unless that is nil.
//
//go:noinline
func newEntries(maxEntries int, x *index) entries {
	settings := &otter.Options[uint64, entry]{
		MaximumSize: maxEntries,
		Executor:    func(task func()) { task() }, // start no goroutine
	}
	if x != nil {
		// OnAtomicDeletion would be too early: the entry can still be read then, so a write
		// must still find it.
		settings.OnDeletion = func(deleted otter.DeletionEvent[uint64, entry]) {
			for e := &deleted.Value; e != nil; e = e.next() {
				x.remove(e.links())
			}
		}
	}
	return otter.Must(settings)
}

// An item is a key with its value. It is a *typedItem, which only get can look into.
type item any

// An entry is a stored result. It is never changed.
type entry struct {
	item    item
	expires moment // or none
	extra   *extra // nil for most results without entities, which keeps them small
}

type extra struct {
	signal error
	links  []link
	// next is the entry of another key with the same hash. That is not only a matter of chance:
	// in an interface, UserID(1) and OrderID(1) have one hash. Such entries are evicted together.
	next *entry
}

func (e *entry) expired() bool { return e.expires != 0 && !e.expires.isAfter(now()) }

func (e *entry) err() error {
	if e.extra == nil {
		return nil
	}
	return e.extra.signal
}

func (e *entry) links() []link {
	if e.extra == nil {
		return nil
	}
	return e.extra.links
}

func (e *entry) next() *entry {
	if e.extra == nil {
		return nil
	}
	return e.extra.next
}

// about returns the entities that e is listed under.
func (e *entry) about() (about Entities) {
	links := e.links()
	for i := range links {
		about = append(about, links[i].entity)
	}
	return about
}
