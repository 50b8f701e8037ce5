package calls

import "context"

// A Watch is what one layer does about a stream.
type Watch struct {
	// Start, if set, begins the record of the stream, or of one run of an
	// iterator. What it returns is called at most once.
	Start func() func(Ending)
	// Release, if set, is called when the stream can no longer be used.
	Release func()

	// Abandon, if set, gives back what the layer has held since the call, such as a breaker's
	// trial or an open span. A caller may never run an iterator, so Abandon is called, on
	// another goroutine, if no run has begun when Context ends or a minute has passed. A run
	// may still begin after that, or meanwhile. Any other stream has started at once, and ends instead.
	Abandon func()
	// Context is the call's, for Abandon. It may be nil.
	Context context.Context
}

// An Ending says how a stream ended.
type Ending struct {
	Unit  string // "bytes" or "items"
	Count int64
	Err   error
	Panic any // its value, if there was one
}

// Failure returns the stream's error, unless that is a signal, or a PanicError.
func (e Ending) Failure() error {
	if e.Panic != nil && !IsAbort(e.Panic) {
		return PanicError{}
	}
	return Fault(e.Err)
}
