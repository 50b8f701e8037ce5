package deco

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/decogen/decogen/support/lines"
	"github.com/decogen/decogen/support/requests"
)

// This file draws the tree of a request's calls. The columns of a fixed width come first, so that
// they stay aligned however long the values are.

const (
	barWidth = 24
	// maxNameWidth bounds the first column, or one deep recursion would push every line out of sight.
	maxNameWidth = 72
)

// A row is the columns of one line.
type row struct{ name, duration, bar, values string }

// A drawing is a tree in the making.
type drawing struct {
	rows []row
	now  time.Time
	// The bars span this time.
	start, end time.Time
}

// drawTree draws the calls that are inside no other, and all inside them.
func drawTree(top []*node) string {
	if len(top) == 0 {
		return ""
	}
	d := drawing{now: time.Now(), start: top[0].call.Start, end: top[0].call.Start}
	d.extendTo(top)
	for _, l := range foldNeighbours(top) {
		d.add(l, "", "")
	}
	return d.aligned()
}

// extendTo makes the bars reach the end of each of nodes, and of a goroutine's call that outlasts its caller.
func (d *drawing) extendTo(nodes []*node) {
	for _, n := range nodes {
		if end := n.call.Start.Add(d.durationOf(n.call)); end.After(d.end) {
			d.end = end
		}
		d.extendTo(n.inside)
	}
}

// add adds the row of l, and those below it. branch starts its own, and indent the others.
func (d *drawing) add(l line, branch, indent string) {
	name := branch + l[0].call.Method.Label
	if len(l) > 1 {
		name += " ×" + strconv.Itoa(len(l))
	}
	var total time.Duration
	for _, n := range l {
		total += d.durationOf(n.call)
	}
	d.rows = append(d.rows, row{name, lines.Duration(total), d.bar(l), valuesOf(l)})

	below := l.below()
	for i, inner := range below {
		if i < len(below)-1 {
			d.add(inner, indent+"├─ ", indent+"│  ")
		} else {
			d.add(inner, indent+"└─ ", indent+"   ")
		}
	}
}

func (d *drawing) durationOf(call Call) time.Duration {
	if call.Outcome == Running {
		return d.now.Sub(call.Start)
	}
	return call.Duration
}

// bar shows when the calls of l ran. Even the shortest call fills a cell.
func (d *drawing) bar(l line) string {
	cells := []rune(strings.Repeat("·", barWidth))
	place := func(t time.Time) float64 {
		return barWidth * float64(t.Sub(d.start)) / float64(max(d.end.Sub(d.start), 1))
	}
	for _, n := range l {
		from, to := place(n.call.Start), place(n.call.Start.Add(d.durationOf(n.call)))
		first, last := int(math.Round(from)), int(math.Round(to))-1
		if last < first {
			first = min(int((from+to)/2), barWidth-1)
			last = first
		}
		for i := first; i <= last; i++ {
			cells[i] = '█'
		}
	}
	return string(cells)
}

// valuesOf returns the last column. A folded line has the arguments of its first and last call.
func valuesOf(l line) string {
	first, last := l[0].call, l[len(l)-1].call
	args, ending := lines.Attrs(first.Args), endingOf(first)
	if lastArgs := lines.Attrs(last.Args); lastArgs != args {
		args += " … " + lastArgs
	}
	if len(l) > 1 && first.Outcome == Succeeded || ending == "" {
		return args
	}
	return strings.TrimLeft(args+" → "+ending, " ")
}

// endingOf returns the results and the error of a call, or says that it has none yet.
func endingOf(call Call) string {
	if call.Outcome == Running || call.Outcome == Aborted {
		return call.Outcome.String()
	}
	ending := lines.Results(call.Results)
	if call.Err == nil {
		return ending
	}
	shown := call.shownError()
	return strings.TrimLeft(ending+" "+shown.Key+": "+lines.Value(shown.Value), " ")
}

func (d *drawing) aligned() string {
	var nameWidth, durationWidth int
	for _, r := range d.rows {
		nameWidth = max(nameWidth, min(utf8.RuneCountInString(r.name), maxNameWidth))
		durationWidth = max(durationWidth, utf8.RuneCountInString(r.duration))
	}
	var text strings.Builder
	for _, r := range d.rows {
		columns := fmt.Sprintf("%-*s  %*s  %s  %s", nameWidth, r.name, durationWidth, r.duration, r.bar, r.values)
		text.WriteString(strings.TrimRight(columns, " ") + "\n")
	}
	return text.String()
}

// footer says how many calls the tree lacks, if any.
func footer(kept int, tallies []requests.Tally) string {
	var count, errors int
	for _, tally := range tallies {
		count, errors = count+tally.Count, errors+tally.Errors
	}
	if count == kept {
		return ""
	}
	return fmt.Sprintf("… and %d more, which were only counted; %d of all %d calls failed\n", count-kept, errors, count)
}
