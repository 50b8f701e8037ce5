package decogen

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
	"unicode"
)

// treeKey is the context key of the depth. Its type has no name and only an
// exported field, so it is the same key in every module.
var treeKey = struct{ DecogenTreeDepth bool }{}

// A Tree prints the calls of one decorator.
type Tree struct {
	out   io.Writer
	depth *atomic.Int32
}

// NewTree returns a Tree that prints to out. Either argument may be nil.
func NewTree(out io.Writer, depth *atomic.Int32) *Tree {
	if out == nil {
		out = os.Stderr
	}
	if depth == nil {
		depth = &atomic.Int32{}
	}
	return &Tree{out, depth}
}

// A TreeCall is one call being printed.
type TreeCall struct {
	tree    *Tree
	method  string
	args    Args
	depth   int
	start   time.Duration
	counted bool // depth came from the counter
	done    bool
}

// Start begins a call that has no context.
func (t *Tree) Start(method string, args Args) *TreeCall {
	return t.enter(&TreeCall{method: method, args: args, depth: int(t.depth.Add(1)) - 1, counted: true})
}

// StartIn begins a call whose depth travels in ctx, and returns the context to
// pass down.
func (t *Tree) StartIn(ctx context.Context, method string, args Args) (context.Context, *TreeCall) {
	if ctx == nil {
		return nil, t.Start(method, args)
	}
	depth, _ := ctx.Value(treeKey).(int)
	return context.WithValue(ctx, treeKey, depth+1), t.enter(&TreeCall{method: method, args: args, depth: depth})
}

func (t *Tree) enter(c *TreeCall) *TreeCall {
	var args []slog.Attr
	if c.tree = t; c.args != nil {
		args = c.args(&plain)
	}
	c.print("→ " + c.method + "(" + showAttrs(args) + ")")
	c.start = Now()
	return c
}

// Returned prints the call's outcome.
func (c *TreeCall) Returned(err error, results ...slog.Attr) {
	c.done = true
	outcome := ""
	switch {
	case Fault(err) != nil:
		c.leave(" error: " + strconv.Quote(Describe(err, c.args)))
		return
	case len(results) == 1:
		outcome = " = " + show(results[0].Value)
	case len(results) > 1:
		outcome = " = " + showAttrs(results)
	}
	if err != nil {
		outcome += " signal: " + strconv.Quote(err.Error())
	}
	c.leave(outcome)
}

// End, when deferred, restores the depth, and prints a panic and lets it go on.
func (c *TreeCall) End() {
	if c.counted {
		c.tree.depth.Add(-1)
	}
	if c.done {
		return
	}
	if value := recover(); value != nil {
		what := " panic: "
		if IsAbort(value) {
			what = " signal: "
		}
		c.leave(what + show(plain.Knowing(c.args).Value("", value).Value))
		panic(value)
	}
	c.leave(" ended its goroutine")
}

func (c *TreeCall) leave(outcome string) {
	elapsed, unit := Now()-c.start, time.Nanosecond
	for elapsed/unit >= 1000 { // three figures are enough to read
		unit *= 10
	}
	c.print("← " + c.method + outcome + " (" + elapsed.Round(unit).String() + ")")
}

func (c *TreeCall) print(text string) {
	line := strings.Repeat("  ", max(c.depth, 0)) + text + "\n"
	_ = writeLine(c.tree.out, []byte(line)) // a failed write must not fail the call
}

// showAttrs formats attrs on one line. All text is quoted, so that no value can
// forge a line.
func showAttrs(attrs []slog.Attr) string {
	parts := make([]string, len(attrs))
	for i, attr := range attrs {
		key := attr.Key
		if strings.ContainsFunc(key, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r)
		}) {
			key = strconv.Quote(key)
		}
		parts[i] = key + "=" + show(attr.Value)
	}
	return strings.Join(parts, ", ")
}

func show(value slog.Value) string {
	if attrs, ok := membersOf(value.Any()); ok {
		return "{" + showAttrs(attrs) + "}"
	}
	if items, ok := itemsOf(value.Any()); ok {
		parts := make([]string, len(items))
		for i, item := range items {
			parts[i] = show(slog.AnyValue(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	switch v := value.Any().(type) {
	case nil:
		return "nil"
	case string:
		if v == redacted {
			return v
		}
		return strconv.Quote(v)
	case time.Time:
		return v.Format(time.RFC3339Nano)
	default:
		return fmt.Sprint(v)
	}
}
