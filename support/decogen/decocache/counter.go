//go:build ignore

package decocache

import (
	"sync/atomic"
	"unsafe"
)

// A counter counts hits. It is spread over several cache lines, since cores that all wrote
// to one would spend longer on that than on the hit.
type counter struct {
	stripes [1 << stripeBits]struct {
		n atomic.Uint64
		_ [56]byte
	}
}

const stripeBits = 5

// add picks a stripe by the address of the goroutine's stack, which differs among
// goroutines and costs nothing to get. Any choice would give the right sum.
func (c *counter) add() {
	const goldenRatio = 0x9e3779b97f4a7c15 // as a fraction of 2^64, which spreads near numbers far apart
	var onStack byte
	stack := uint64(uintptr(unsafe.Pointer(&onStack))) >> 11 // no stack is smaller than 2 KiB
	c.stripes[stack*goldenRatio>>(64-stripeBits)].n.Add(1)
}

func (c *counter) value() (sum uint64) {
	for i := range c.stripes {
		sum += c.stripes[i].n.Load()
	}
	return sum
}
