//go:build ignore

package decocache

import "sync"

// An index finds the keys of the results that are about an entity. Results that are about
// nothing are listed under unknown.
//
// It has a lock of its own because otter may drop a result during any call, even a hit.
type index[K comparable] struct {
	mu    sync.Mutex
	first map[Entity]*link[K]
}

// A link is the place of one result in the list of one entity.
type link[K comparable] struct {
	entity     Entity
	key        K
	prev, next *link[K]
}

// add lists key under each of the entities. The result keeps the links, for remove.
func (x *index[K]) add(key K, about Entities) []link[K] {
	links := make([]link[K], len(about))
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.first == nil {
		x.first = map[Entity]*link[K]{}
	}
	for i, entity := range about {
		l := &links[i]
		*l = link[K]{entity: entity, key: key, next: x.first[entity]}
		if l.next != nil {
			l.next.prev = l
		}
		x.first[entity] = l
	}
	return links
}

// remove undoes add. It must be called once.
func (x *index[K]) remove(links []link[K]) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for i := range links {
		l := &links[i]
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
		l.prev, l.next = nil, nil
	}
}

// appendKeys appends the keys that are listed under entity.
func (x *index[K]) appendKeys(keys []K, entity Entity) []K {
	x.mu.Lock()
	defer x.mu.Unlock()
	for l := x.first[entity]; l != nil; l = l.next {
		keys = append(keys, l.key)
	}
	return keys
}
