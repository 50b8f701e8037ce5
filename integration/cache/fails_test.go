package cache

import (
	"testing"
	"time"
)

// gateway puts err in each reply, and counts its loads.
type gateway struct {
	err   error
	loads int
}

func (g *gateway) Get(id int) Reply { g.loads++; return Reply{ID: id, Err: g.err} }
func (g *gateway) Create() Reply    { return Reply{ID: 2, Err: g.err} }

func TestAResultThatFails(t *testing.T) {
	for _, c := range []struct {
		name                    string
		err                     error
		twoReads, afterCreating int // loads
	}{
		{"a success", nil, 1, 0},
		{"a signal", ErrNotFound, 1, 1},
		{"a failure", errBroken, 2, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			backend := &gateway{err: c.err}
			cached := (&GatewayWithCache{SignalTTL: time.Hour}).Wrap(backend)
			cached.Get(1)
			check(t, "the second reply", cached.Get(1), Reply{ID: 1, Err: c.err})
			check(t, "loads of two reads", backend.loads, c.twoReads)

			backend.err = nil
			cached.Get(3)
			backend.err, backend.loads = c.err, 0
			cached.Create()
			cached.Get(3)
			check(t, "loads of another item after a write that ends so", backend.loads, c.afterCreating)
		})
	}
}
