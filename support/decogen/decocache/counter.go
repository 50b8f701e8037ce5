//go:build ignore

package decocache

import (
	"sync/atomic"

	"github.com/maypok86/otter/v2/stats"
)

// A counter counts hits. One atomic number is the cheapest way until cores fight over its
// cache line. Once two have met there, otter's counter takes over, which keeps a number for
// each core and costs a little more for one alone.
type counter struct {
	single  atomic.Uint64
	striped atomic.Pointer[stats.Counter]
}

func (c *counter) add() {
	if c.striped.Load() == nil {
		if n := c.single.Load(); c.single.CompareAndSwap(n, n+1) {
			return
		}
		c.striped.CompareAndSwap(nil, stats.NewCounter())
	}
	c.striped.Load().RecordHits(1)
}

func (c *counter) value() uint64 {
	sum := c.single.Load()
	if striped := c.striped.Load(); striped != nil {
		sum += striped.Snapshot().Hits
	}
	return sum
}
