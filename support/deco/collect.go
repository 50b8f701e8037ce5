package deco

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/requests"
)

// Calls holds the calls of one request, which [Collect] gathers. It is safe for concurrent use.
//
// It keeps the first 1,000 calls, and only counts later ones. Their values are those that the
// log would show, and their errors are masked wherever they are shown.
type Calls struct {
	list requests.List
	// zero is the time at which calls.Now read zero, by the wall clock of the request's start.
	zero time.Time
}

// Collect returns a context derived from ctx, and the calls that are made with it.
//
// Every log decorator that is called with that context, or with one derived from it, adds its
// call, whatever its level and whatever its logger takes. Of two in one stack, only the outer
// one does. No record changes. A call is inside another if it got its context from it, so calls
// on other goroutines are nested rightly. A method that has no context is not collected.
//
// A Collect within another gets its own calls, and the outer one gets them too.
func Collect(ctx context.Context) (context.Context, *Calls) {
	now := time.Now()
	c := &Calls{zero: now.Add(-now.Sub(calls.Epoch))}
	return requests.Collect(ctx, &c.list), c
}

// Snapshot returns the calls so far, in the order in which they started. The Outcome of one that
// has not ended is [Running].
func (c *Calls) Snapshot() []Call {
	entries, _ := c.list.Read()
	snapshot := make([]Call, len(entries))
	for i, entry := range entries {
		snapshot[i] = c.callOf(entry)
	}
	return snapshot
}

func (c *Calls) callOf(entry requests.Entry) Call {
	method := entry.Method
	call := Call{
		Method: Method{Label: method.Label, Package: method.Package, Role: method.Role, ReadOnly: method.ReadOnly},
		Args:   slices.Clone(entry.Args), Results: slices.Clone(entry.Results),
		Outcome: Outcome(entry.Outcome), Err: entry.Err,
		Start: c.zero.Add(entry.Start), Depth: int(entry.Depth),
	}
	call.Method.Interface, call.Method.Name = method.Names()
	if call.Outcome != Running {
		call.Duration = entry.End - entry.Start
	}
	call.MaskWith(entry.Known)
	return call
}

// Count returns how often the method with that label, such as "Store.Get", has been called.
// A test can ask it to make sure that no query is made in a loop.
func (c *Calls) Count(label string) int {
	for _, tally := range c.list.Tallies() {
		if tally.Label == label {
			return tally.Count
		}
	}
	return 0
}

// LogValue returns a summary, for one record about the whole request. It is a group with count
// and errors, and for each label a group with its own count, errors and total duration. A panic
// counts as an error, and a signal does not.
func (c *Calls) LogValue() slog.Value {
	var count, errors int
	var methods []slog.Attr
	for _, tally := range c.list.Tallies() {
		count, errors = count+tally.Count, errors+tally.Errors
		methods = append(methods, slog.Group(tally.Label,
			slog.Int("count", tally.Count), slog.Int("errors", tally.Errors), slog.Duration("duration", tally.Duration)))
	}
	return slog.GroupValue(append([]slog.Attr{slog.Int("count", count), slog.Int("errors", errors)}, methods...)...)
}

// Format prints [Calls.String] for every verb, since %#v or %d would otherwise show the real errors.
func (c *Calls) Format(state fmt.State, verb rune) { formatAsText(state, verb, c.String()) }

// String returns the calls as a tree, in lines of plain text. Each call stands below its caller,
// with its duration, a bar that shows when it ran, its values and its error:
//
//	Checkout.Place       40ms  ████████████████████████  userID=7 → error: "out of stock"
//	├─ Users.Get          5ms  ███·····················  id=7 → {ID=7}
//	├─ Products.Get ×50  25ms  ···███████████████······  id=1 … id=50
//	└─ Orders.Create     10ms  ··················██████  → error: "out of stock"
//
// Neighbouring calls of one method that all succeed are folded into one line, whose duration is
// their sum. Text is quoted, so that no value can forge a line.
func (c *Calls) String() string {
	entries, tallies := c.list.Read()
	return drawTree(c.nodesOf(entries)) + footer(len(entries), tallies)
}
