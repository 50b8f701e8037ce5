// Package requests keeps the calls that are made with one context, for deco.Collect.
//
// Package deco reads a [List], and the log decorators write to it. The type parameter C is
// always deco.Call, which this package cannot name, since deco imports it.
package requests

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// MaxKept is the number of calls that a List keeps. Later ones are only counted, so that a
// request of a million calls takes no more memory than one of a thousand.
const MaxKept = 1000

// A List holds the calls of one request. It is safe for concurrent use.
type List[C any] struct {
	mu      sync.Mutex
	entries []*Entry[C] // in the order in which they started
	tallies []*Tally    // in the order of each method's first call
	byLabel map[string]*Tally
	isFull  atomic.Bool
}

// An Entry is a call that is kept.
type Entry[C any] struct {
	Call     C
	Start    time.Time
	Duration time.Duration // zero until it ends
	Depth    int
	Caller   int // the index of the call that it is inside, or NoCaller
	index    int
}

// NoCaller is the Caller of a call that is inside no other of its List.
const NoCaller = -1

// A Tally counts the calls of one method, kept or not.
type Tally struct {
	Label         string
	Count, Errors int
	Duration      time.Duration // of those that have ended
}

// Read returns a copy of the calls that are kept, and the counts of all.
func (l *List[C]) Read() (entries []Entry[C], tallies []Tally) {
	l.mu.Lock()
	defer l.mu.Unlock()
	entries = slices.Grow(entries, len(l.entries))
	for _, entry := range l.entries {
		entries = append(entries, *entry)
	}
	return entries, l.copyTallies()
}

// Tallies returns the counts alone.
func (l *List[C]) Tallies() []Tally {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.copyTallies()
}

func (l *List[C]) copyTallies() (tallies []Tally) {
	for _, tally := range l.tallies {
		tallies = append(tallies, *tally)
	}
	return tallies
}

// A place is a call as one List has it. Outside any call it has only the List.
type place[C any] struct {
	list  *List[C]
	tally *Tally
	entry *Entry[C] // nil if the call is not kept
	start time.Time
}

// begin adds a call inside that of p, and returns its place.
func (p *place[C]) begin(label string, call *C) place[C] {
	l := p.list
	l.mu.Lock()
	defer l.mu.Unlock()
	// The clock is read under the lock, so that the order of the entries is that of their starts.
	inner := place[C]{list: l, tally: l.tallyOf(label), start: time.Now()}
	inner.tally.Count++
	if len(l.entries) == MaxKept {
		return inner
	}
	inner.entry = &Entry[C]{Call: *call, Start: inner.start, Caller: NoCaller, index: len(l.entries)}
	if p.entry != nil {
		inner.entry.Depth, inner.entry.Caller = p.entry.Depth+1, p.entry.index
	}
	l.entries = append(l.entries, inner.entry)
	l.isFull.Store(len(l.entries) == MaxKept)
	return inner
}

func (l *List[C]) tallyOf(label string) *Tally {
	if tally := l.byLabel[label]; tally != nil {
		return tally
	}
	if l.byLabel == nil {
		l.byLabel = map[string]*Tally{}
	}
	tally := &Tally{Label: label}
	l.byLabel[label], l.tallies = tally, append(l.tallies, tally)
	return tally
}

// end notes the end of p's call. complete adds to what is kept of it, if anything is.
func (p *place[C]) end(failed bool, complete func(*C)) {
	elapsed := time.Since(p.start)
	p.list.mu.Lock()
	defer p.list.mu.Unlock()
	p.tally.Duration += elapsed
	if failed {
		p.tally.Errors++
	}
	if p.entry != nil {
		p.entry.Duration = elapsed
		complete(&p.entry.Call)
	}
}
