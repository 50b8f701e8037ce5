package support

import (
	"sync/atomic"
	"time"
)

// decogenCounter holds the figures of one method.
type decogenCounter struct {
	started, ended, errors, panics, total, longest atomic.Int64
}

type decogenCounts struct {
	Calls, Errors, Panics, InFlight int64
	Total, Max                      time.Duration
}

// read takes the figures in the reverse of the order that a call adds to them,
// so that they agree: Max is within Total, failures are within Calls, and
// InFlight is never negative.
func (c *decogenCounter) read() (counts decogenCounts) {
	counts.Errors, counts.Panics = c.errors.Load(), c.panics.Load()
	counts.Calls = c.ended.Load()
	counts.Max = time.Duration(c.longest.Load())
	counts.Total = time.Duration(c.total.Load())
	counts.InFlight = c.started.Load() - counts.Calls
	return counts
}

type decogenCountedCall struct {
	counter      *decogenCounter
	start        time.Duration
	done, failed bool
}

func (c *decogenCounter) start() decogenCountedCall {
	c.started.Add(1)
	return decogenCountedCall{counter: c, start: decogenNow()}
}

func (c *decogenCountedCall) returned(err error) { c.done, c.failed = true, err != nil }

// end, when deferred, counts the call however it ends.
func (c *decogenCountedCall) end() {
	counter, elapsed := c.counter, int64(decogenNow()-c.start)
	counter.total.Add(elapsed)
	for longest := counter.longest.Load(); elapsed > longest && !counter.longest.CompareAndSwap(longest, elapsed); {
		longest = counter.longest.Load()
	}
	counter.ended.Add(1)
	if c.failed {
		counter.errors.Add(1)
	} else if !c.done {
		if value := recover(); value != nil {
			counter.panics.Add(1)
			panic(value)
		}
	}
}
