package reports

import (
	"cmp"
	"log/slog"
	"time"
)

// Facts say what one layer, or several, did with a call. They are kept small, since each
// call of a layer has them on its stack, whether or not anyone listens.
type Facts struct {
	// Waited is the time spent in a ratelimit or a bulkhead.
	Waited time.Duration
	// Timeout is the limit of a timeout layer, if that has ended the last attempt.
	Timeout time.Duration
	// Repeats counts the attempts after the first.
	Repeats int32
	// Events says what else has happened.
	Events Events
	// HasAlternative is set if a pool or a fallback had somewhere else to send the last
	// attempt, so that a refusal below it does not doom the next.
	HasAlternative bool

	refuser kindIndex // of the layer that has noted Refused; Report.Close sets it
}

// Events is a set of things that have happened to a call.
type Events uint16

// These events hold for the whole call.
const (
	Retried  Events = 1 << iota // a retry had it, and made one attempt or more
	Limited                     // a layer that limits load had it
	FellBack                    // a fallback's other implementation was called

	// These are of the last attempt alone.

	CacheHit    // its result was stored
	CacheMiss   // it loaded its result
	CacheShared // it waited for another call's result

	// Refused says that a layer kept it from the backend. Its value has been released, as decogen.WasRefused.
	Refused Events = 0b111 << 6

	cached = CacheHit | CacheMiss | CacheShared
)

// Note adds events to f.
func (f *Facts) Note(events Events) { f.Events |= events }

// Has reports whether any of events has happened.
func (f Facts) Has(events Events) bool { return f.Events&events != 0 }

// RefusedBy reports whether a layer below that has any of traits refused the last attempt.
func (f Facts) RefusedBy(traits Traits) bool { return f.Has(Refused) && f.refuser.has(traits) }

// add adds the facts of a layer that has returned after those in f, and so is above them.
func (f *Facts) add(later Facts) {
	if f.Has(cached) { // of two caches, the lower one says whether the implementation was called
		later.Events &^= cached
	}
	if later.Has(Refused) {
		f.refuser = later.refuser
	}
	f.Waited += later.Waited
	f.Timeout = cmp.Or(f.Timeout, later.Timeout) // of two that have run out, the lower one did so first
	f.Repeats += later.Repeats
	f.Events |= later.Events
	f.HasAlternative = f.HasAlternative || later.HasAlternative
}

// forgetAttempt drops the facts that hold for one attempt only.
func (f *Facts) forgetAttempt() {
	f.Events, f.HasAlternative, f.Timeout = f.Events&^(cached|Refused), false, 0
}

// MaxDetails is the most attributes that [Facts.AppendDetails] appends.
const MaxDetails = 6

// AppendDetails appends the facts that the option Details shows, leaving out those that do
// not apply.
func (f *Facts) AppendDetails(attrs []slog.Attr) []slog.Attr {
	if f.Has(Retried) {
		attrs = append(attrs, slog.Int("attempts", 1+int(f.Repeats)))
	}
	if f.Has(cached) {
		attrs = append(attrs, slog.String("cache", f.cacheResult()))
	}
	if f.Has(Limited) {
		attrs = append(attrs, slog.Duration("waited", f.Waited))
	}
	if f.Has(Refused) {
		attrs = append(attrs, slog.String("refused", kinds[f.refuser].name))
	}
	if f.Has(FellBack) {
		attrs = append(attrs, slog.Bool("fallback", true))
	}
	if f.Timeout > 0 {
		attrs = append(attrs, slog.Duration("timeout", f.Timeout))
	}
	return attrs
}

// cacheResult returns what Details calls the way in which a cache has answered.
func (f *Facts) cacheResult() string {
	switch {
	case f.Has(CacheHit):
		return "hit"
	case f.Has(CacheMiss):
		return "miss"
	}
	return "shared"
}
