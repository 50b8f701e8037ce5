package cache

import (
	"fmt"
	"hash/maphash"
	"testing"
	"testing/synctest"
)

// Go hashes an interface by its value alone, so these keys differ and yet have one hash.
type (
	userID  int
	orderID int
	teamID  int
)

var colliding = []any{userID(1), orderID(1), teamID(1)}

// versioned gives each key its type and the number of the load.
type versioned struct {
	loads int
	held  chan struct{} // if set, the next load waits for it
}

func (v *versioned) Get(key any) string {
	v.loads++
	result, held := fmt.Sprintf("%T %d", key, v.loads), v.held
	if v.held = nil; held != nil {
		<-held
	}
	return result
}

func (v *versioned) Put(any, string) {}

func TestKeysWithOneHash(t *testing.T) {
	seed := maphash.MakeSeed()
	for _, key := range colliding {
		if maphash.Comparable(seed, key) != maphash.Comparable(seed, colliding[0]) {
			t.Fatalf("the hash of a %T is its own, so this test needs other keys", key)
		}
	}
	readAll := func(get func(any) string) (results []string) {
		for _, key := range colliding {
			results = append(results, get(key))
		}
		return results
	}
	first := []string{"cache.userID 1", "cache.orderID 2", "cache.teamID 3"}

	t.Run("each has its own result", func(t *testing.T) {
		rows := new(TableWithCache[any, string]).Wrap(&versioned{})
		check(t, "the first reads", readAll(rows.Get), first)
		check(t, "the second reads", readAll(rows.Get), first)
	})
	t.Run("a write evicts one that another was stored after", func(t *testing.T) {
		rows := new(TableWithCache[any, string]).Wrap(&versioned{})
		readAll(rows.Get)
		rows.Put(userID(1), "")
		check(t, "the read after it", rows.Get(userID(1)), "cache.userID 4")
	})
	bubble(t, "they do not share a load", func(t *testing.T) {
		held, results := make(chan struct{}), make(chan string, 2)
		rows := new(TableWithCache[any, string]).Wrap(&versioned{held: held})
		for range 2 {
			go func() { results <- rows.Get(userID(1)) }()
			synctest.Wait()
			check(t, "another key, during the load", rows.Get(orderID(1)), first[1])
		}
		close(held)
		check(t, "the two who asked for the first key", []string{<-results, <-results}, []string{first[0], first[0]})
		check(t, "what is stored", readAll(rows.Get), first)
	})
}
