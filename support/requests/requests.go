// Package requests keeps the calls that are made with one context, for deco.Collect. The log
// decorators write to a [List], and package deco reads it.
package requests

import (
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/values"
)

// MaxKept is the number of calls that a List keeps. Later ones are only counted, so that a
// request of a million calls takes no more memory than one of a thousand.
const MaxKept = 1000

// firstRoom is the number of calls that a List has room for at first. Most requests make no more.
const firstRoom = 8

// A List holds the calls of one request. It is safe for concurrent use.
type List struct {
	mu      sync.Mutex
	entries []Entry // in the order in which they started
	tallies []Tally // in the order of each method's first call
	isFull  atomic.Bool
}

// An Entry is a call that is kept. Its times are readings of calls.Now.
type Entry struct {
	Method *calls.Method
	Args   []slog.Attr
	Start  time.Duration
	Depth  int32
	Caller int32 // the index of the call that it is inside, or NoCaller
	Ending
}

// NoCaller is the Caller of a call that is inside no other of its List.
const NoCaller = -1

// An Ending says how a call has ended. It is zero until then.
type Ending struct {
	Outcome int // a deco.Outcome, which this package cannot name, since deco imports it
	End     time.Duration
	Results []slog.Attr
	Err     error
	Known   *values.Values // masks Err
}

// A Tally counts the calls of one method, kept or not.
type Tally struct {
	Label         string
	Count, Errors int
	Duration      time.Duration // of those that have ended
}

// Read returns a copy of the calls that are kept, and the counts of all.
func (l *List) Read() ([]Entry, []Tally) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return append([]Entry(nil), l.entries...), append([]Tally(nil), l.tallies...)
}

// Tallies returns the counts alone.
func (l *List) Tallies() []Tally {
	l.mu.Lock()
	defer l.mu.Unlock()
	return append([]Tally(nil), l.tallies...)
}

// A place is a call as one List has it. Outside any call it has only the List.
type place struct {
	list  *List
	start time.Duration
	tally int32 // an index
	entry int32 // an index, or notKept
}

// notKept is also NoCaller: a call that is not kept has none inside it that is.
const notKept = NoCaller

// begin adds a call inside that of p, and returns its place.
func (p place) begin(method *calls.Method, args []slog.Attr, start time.Duration) place {
	l := p.list
	l.mu.Lock()
	defer l.mu.Unlock()
	inner := place{list: l, start: start, tally: l.tallyOf(method.Label), entry: notKept}
	l.tallies[inner.tally].Count++
	kept := len(l.entries)
	if kept == MaxKept {
		return inner
	}
	if kept == 0 {
		l.entries = make([]Entry, 0, firstRoom)
	} else { // another goroutine may have read the clock later, and got here sooner
		inner.start = max(start, l.entries[kept-1].Start)
	}
	inner.entry = int32(kept)
	l.entries = append(l.entries, Entry{Method: method, Args: args, Start: inner.start, Caller: p.entry})
	if p.entry != NoCaller {
		l.entries[kept].Depth = l.entries[p.entry].Depth + 1
	}
	if kept+1 == MaxKept {
		l.isFull.Store(true)
	}
	return inner
}

// tallyOf returns the index of a method's Tally. A request calls few methods, so a search beats a map.
func (l *List) tallyOf(label string) int32 {
	for i := range l.tallies {
		if l.tallies[i].Label == label {
			return int32(i)
		}
	}
	l.tallies = append(l.tallies, Tally{Label: label})
	return int32(len(l.tallies) - 1)
}

// end notes the end of p's call.
func (p place) end(ending *Ending, failed bool) {
	l := p.list
	l.mu.Lock()
	defer l.mu.Unlock()
	end := max(ending.End, p.start)
	l.tallies[p.tally].Duration += end - p.start
	if failed {
		l.tallies[p.tally].Errors++
	}
	if p.entry != notKept {
		l.entries[p.entry].Ending = *ending
		l.entries[p.entry].End = end
	}
}
