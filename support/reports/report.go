package reports

import (
	"context"
	"fmt"
	"slices"
	"sync"
)

// A record collects the reports of the layers below one listener, for one call. It is
// also the context that the listener passes down, which saves an allocation.
type record struct {
	context.Context
	listener *Link
	method   string
	above    *record // of the next listener up that has the same call, or nil

	// A hook may make attempts side by side, and the implementation may hand the context
	// to a goroutine that outlives the call.
	mu         sync.Mutex
	closed     bool
	busy       uint64 // a bit for each of listener.below that has the call now
	facts      Facts
	tried      []any     // see Tried
	firstTried [1]any    // what tried starts on, so that one attempt allocates nothing
	givenUp    []givenUp // see GiveUp
}

type recordKey struct{}

// retriesKey finds the record of the nearest retry that has SkipRetried. It is an unnamed
// type, so that it is the same key in every module's copy of this package.
type retriesKey = struct{ DecogenRetries struct{} }

// A givenUp is a failure that a retry further down has stopped repeating.
type givenUp struct {
	err error
	// fromResult is set if --fails made err of a result. A layer above makes an error of its
	// own of the same result, which is equal to this one but not the same.
	fromResult bool
	// declined is set if the option Retryable stopped it, which says only that the failure
	// is not for that retry to repeat.
	declined bool
}

func (r *record) Value(key any) any {
	if key == (recordKey{}) || r.listener.hearsRetries && key == (retriesKey{}) {
		return r
	}
	return r.Context.Value(key)
}

// String keeps fmt, which a mock may use on its arguments, from reading the fields.
func (r *record) String() string { return fmt.Sprint(r.Context) + ".WithValue(decogen report)" }

// nearest returns the record of the last listener that ctx has come through, or nil.
func nearest(ctx context.Context) *record {
	r, _ := ctx.Value(recordKey{}).(*record)
	return r
}

// admit returns the place of link among the layers below the listener, if r is to take a
// report from it.
func (r *record) admit(link *Link, method string) (_ uint8, ok bool) {
	place := slices.Index(r.listener.below, link)
	if place < 0 || method != r.method {
		return 0, false
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed || r.busy&(1<<place) != 0 {
		return 0, false
	}
	r.busy |= 1 << place
	r.facts.forgetAttempt() // a call that is on its way down is a new attempt
	return uint8(place), true
}

// A Report is one layer's part in one call. The layer sets the Facts of what it does
// itself. A Report that was never opened can be used all the same, and tells nobody.
type Report struct {
	Facts
	above *record // that takes the report, or nil
	own   *record // if this layer listens
	place uint8   // of this layer below the listener of above
}

// Open begins the report of the layer that has link, and returns the context to pass
// down. method is the label of the call, such as "Store.Get". Close must follow.
func (r *Report) Open(ctx context.Context, link *Link, method string) context.Context {
	if ctx == nil {
		return nil
	}
	if above := nearest(ctx); above != nil {
		if place, ok := above.admit(link, method); ok {
			r.above, r.place = above, place
		}
	}
	if !link.listens {
		return ctx
	}
	r.own = &record{Context: ctx, listener: link, method: method, above: r.above}
	return r.own
}

// Close, when deferred, gives the listener above what this layer and those below it did.
func (r *Report) Close() {
	var all Facts
	if own := r.own; own != nil {
		own.mu.Lock()
		all, own.closed, own.givenUp = own.facts, true, nil
		own.mu.Unlock()
	}
	if above := r.above; above != nil {
		r.refuser = above.listener.below[r.place].kind
		all.add(r.Facts)
		above.mu.Lock()
		above.facts.add(all)
		above.busy &^= 1 << r.place
		above.mu.Unlock()
	}
}

// Heard reports whether a listener will get the report, so that it is worth reading a clock for.
func (r *Report) Heard() bool { return r.above != nil }

// Listening reports whether the layers below can report on this call.
func (r *Report) Listening() bool { return r.own != nil }

// Below returns what the layers below have reported so far.
func (r *Report) Below() Facts {
	if r.own == nil {
		return Facts{}
	}
	r.own.mu.Lock()
	defer r.own.mu.Unlock()
	return r.own.facts
}

// Repeat says that the layer is about to make a further attempt.
func (r *Report) Repeat() {
	r.Repeats++
	for _, record := range [...]*record{r.own, r.above} {
		if record != nil {
			record.mu.Lock()
			record.facts.forgetAttempt()
			record.mu.Unlock()
		}
	}
	if r.own != nil {
		r.own.mu.Lock()
		r.own.givenUp = nil
		r.own.mu.Unlock()
	}
}

// FallBack says that the layer is about to call its other implementation.
func (r *Report) FallBack() { r.Events, r.HasAlternative = r.Events|FellBack, true }
