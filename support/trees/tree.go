// Package trees serves the tree kind.
package trees

import (
	"context"
	"io"
	"log/slog"
	"os"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/lines"
	"github.com/decogen/decogen/support/values"
)

// treeKey is the context key of the depth. Its type has no name and only an
// exported field, so it is the same key in every module.
var treeKey = struct{ DecogenTreeDepth bool }{}

// A Tree prints the calls of one decorator.
type Tree struct {
	out    io.Writer
	depth  *atomic.Int32
	values values.Values
}

// A Setup is what generated code knows of a tree decorator, beside its options. It may gain fields.
type Setup struct {
	// Renderer is as for a log. It is nil unless all values are shown.
	Renderer func(custom func(any) (slog.Value, bool)) values.Values
}

// Open returns the Tree of a decorator.
func Open(o deco.Tree, setup Setup) *Tree {
	t := &Tree{out: o.Out, depth: o.Depth}
	if t.out == nil {
		t.out = os.Stderr
	}
	if t.depth == nil {
		t.depth = &atomic.Int32{}
	}
	if setup.Renderer != nil {
		t.values = setup.Renderer(nil)
	}
	return t
}

// A Call is one call being printed.
type Call struct {
	tree    *Tree
	method  string
	args    values.Args
	leftOut LeftOut
	depth   int
	start   time.Duration
	counted bool // depth came from the counter
	done    bool
}

// LeftOut says which of a method's values are not shown, so that the tree can mark their place.
type LeftOut struct{ Args, Results bool }

// Begin begins a call that has no context.
func (t *Tree) Begin(method string, args values.Args, leftOut LeftOut) *Call {
	return t.enter(&Call{method: method, args: args, leftOut: leftOut, depth: int(t.depth.Add(1)) - 1, counted: true})
}

// BeginIn begins a call whose depth travels in ctx, and returns the context to
// pass down.
func (t *Tree) BeginIn(ctx context.Context, method string, args values.Args, leftOut LeftOut) (context.Context, *Call) {
	if ctx == nil {
		return nil, t.Begin(method, args, leftOut)
	}
	depth, _ := ctx.Value(treeKey).(int)
	return context.WithValue(ctx, treeKey, depth+1), t.enter(&Call{method: method, args: args, leftOut: leftOut, depth: depth})
}

func (t *Tree) enter(c *Call) *Call {
	var args []slog.Attr
	if c.tree = t; c.args != nil {
		args = c.args(&t.values)
	}
	c.print("→ " + c.method + "(" + andMore(lines.Attrs(args), c.leftOut.Args) + ")")
	c.start = calls.Now()
	return c
}

// andMore returns a list of values, with a mark for those that are left out, if any are.
func andMore(list string, isLeftOut bool) string {
	switch {
	case !isLeftOut:
		return list
	case list == "":
		return "…"
	}
	return list + ", …"
}

// Returned prints the call's outcome. It leaves out the results that are empty.
func (c *Call) Returned(err error, results ...slog.Attr) {
	c.done = true
	outcome, present := "", values.Present(results)
	switch {
	case calls.Fault(err) != nil:
		c.leave(" error: " + strconv.Quote(values.Describe(calls.ErrorText(err), c.args)))
		return
	case c.leftOut.Results:
		outcome = " = " + andMore(lines.Attrs(present), true)
	case len(present) == 0:
	case len(present) < len(results): // its key must say which one is left
		outcome = " = " + lines.Attrs(present)
	default:
		outcome = " = " + lines.Results(present)
	}
	if err != nil {
		outcome += " signal: " + strconv.Quote(values.Describe(calls.ErrorText(err), c.args))
	}
	c.leave(outcome)
}

// End, when deferred, restores the depth, and prints a panic and lets it go on.
func (c *Call) End() {
	if c.counted {
		c.tree.depth.Add(-1)
	}
	if c.done {
		return
	}
	if value := recover(); value != nil {
		what := " panic: "
		if calls.IsAbort(value) {
			what = " signal: "
		}
		c.leave(what + lines.Value(c.tree.values.Knowing(c.args).Panic("", value).Value))
		panic(value)
	}
	c.leave(" ended its goroutine")
}

func (c *Call) leave(outcome string) {
	c.print("← " + c.method + outcome + " (" + lines.Duration(calls.Now()-c.start) + ")")
}

func (c *Call) print(text string) {
	line := strings.Repeat("  ", max(c.depth, 0)) + text + "\n"
	_ = lines.Write(c.tree.out, []byte(line)) // a failed write must not fail the call
}
