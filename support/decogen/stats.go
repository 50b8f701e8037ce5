package decogen

import (
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// Counter holds the figures of one method, for a stats decorator. Its zero value is ready for use, and
// it is safe for concurrent use.
type Counter struct {
	started, ended, errors, panics, total, longest atomic.Int64
}

// Counts are the figures of a [Counter] at one time. Calls counts those that have ended, in any way.
type Counts struct {
	Calls, Errors, Panics, InFlight int64
	Total, Max                      time.Duration
}

// Read takes the figures in the reverse of the order that a call adds to them,
// so that they agree: Max is within Total, failures are within Calls, and
// InFlight is never negative.
func (c *Counter) Read() (counts Counts) {
	counts.Errors, counts.Panics = c.errors.Load(), c.panics.Load()
	counts.Calls = c.ended.Load()
	counts.Max = time.Duration(c.longest.Load())
	counts.Total = time.Duration(c.total.Load())
	counts.InFlight = c.started.Load() - counts.Calls
	return counts
}

// CountedCall is one call being counted. Its End must be deferred.
type CountedCall struct {
	counter      *Counter
	start        time.Duration
	done, failed bool
}

// Start begins a call.
func (c *Counter) Start() CountedCall {
	c.started.Add(1)
	return CountedCall{counter: c, start: Now()}
}

// Returned notes the call's outcome. expected, if set, picks the errors that
// count as a success.
func (c *CountedCall) Returned(err error, expected func(error) bool) {
	c.done, c.failed = true, err != nil && unexpected(err, expected)
}

func unexpected(err error, expected func(error) bool) bool {
	return Fault(err) != nil && (expected == nil || !calls.Accepts(expected, err))
}

// End, when deferred, counts the call however it ends.
func (c *CountedCall) End() {
	if !c.done {
		if value := recover(); value != nil {
			c.count(!IsAbort(value))
			panic(value)
		}
	}
	c.count(false)
}

func (c *CountedCall) count(panicked bool) {
	counter, elapsed := c.counter, int64(Now()-c.start)
	counter.total.Add(elapsed)
	for longest := counter.longest.Load(); elapsed > longest && !counter.longest.CompareAndSwap(longest, elapsed); {
		longest = counter.longest.Load()
	}
	counter.ended.Add(1)
	if panicked {
		counter.panics.Add(1)
	} else if c.failed {
		counter.errors.Add(1)
	}
}

// Stream returns the Watch that counts a stream as a call.
func (c *Counter) Stream(expected func(error) bool) calls.Watch {
	return calls.Watch{Start: func() func(calls.Ending) {
		call := c.Start()
		return func(e calls.Ending) {
			call.Returned(e.Err, expected)
			call.count(e.Panic != nil && !IsAbort(e.Panic))
		}
	}}
}
