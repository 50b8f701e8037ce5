package support

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
	"unicode"
)

// decogenTreeKey is the context key of the depth. Its type has no name and
// only an exported field, so it is the same key in every package.
var decogenTreeKey = struct{ DecogenTreeDepth bool }{}

type decogenTree struct {
	out   io.Writer
	depth *atomic.Int32
}

func decogenNewTree(out io.Writer, depth *atomic.Int32) *decogenTree {
	if out == nil {
		out = os.Stderr
	}
	if depth == nil {
		depth = &atomic.Int32{}
	}
	return &decogenTree{out, depth}
}

type decogenTreeCall struct {
	tree    *decogenTree
	method  string
	depth   int
	start   time.Duration
	counted bool // depth came from the counter
	done    bool
}

// start begins a call that has no context.
func (t *decogenTree) start(method string, args []slog.Attr) *decogenTreeCall {
	return t.enter(&decogenTreeCall{method: method, depth: int(t.depth.Add(1)) - 1, counted: true}, args)
}

// startIn begins a call whose depth travels in ctx, and returns the context to
// pass down.
func (t *decogenTree) startIn(ctx context.Context, method string, args []slog.Attr) (context.Context, *decogenTreeCall) {
	if ctx == nil {
		return nil, t.start(method, args)
	}
	depth, _ := ctx.Value(decogenTreeKey).(int)
	return context.WithValue(ctx, decogenTreeKey, depth+1), t.enter(&decogenTreeCall{method: method, depth: depth}, args)
}

func (t *decogenTree) enter(c *decogenTreeCall, args []slog.Attr) *decogenTreeCall {
	c.tree = t
	c.print("→ " + c.method + "(" + decogenShowAttrs(args) + ")")
	c.start = decogenNow()
	return c
}

func (c *decogenTreeCall) returned(err error, results []slog.Attr) {
	c.done = true
	switch {
	case err != nil:
		c.leave(" error: " + strconv.Quote(decogenText(decogenErrorText(err))))
	case len(results) == 0:
		c.leave("")
	case len(results) == 1:
		c.leave(" = " + decogenShow(results[0].Value))
	default:
		c.leave(" = " + decogenShowAttrs(results))
	}
}

// end, when deferred, restores the depth, and prints a panic and lets it go on.
func (c *decogenTreeCall) end() {
	if c.counted {
		c.tree.depth.Add(-1)
	}
	if c.done {
		return
	}
	if value := recover(); value != nil {
		c.leave(" panic: " + decogenShow(decogenValue("", value).Value))
		panic(value)
	}
	c.leave(" ended its goroutine")
}

func (c *decogenTreeCall) leave(outcome string) {
	elapsed, unit := decogenNow()-c.start, time.Nanosecond
	for elapsed/unit >= 1000 { // three figures are enough to read
		unit *= 10
	}
	c.print("← " + c.method + outcome + " (" + elapsed.Round(unit).String() + ")")
}

func (c *decogenTreeCall) print(text string) {
	indent := ""
	if c.depth > 0 {
		indent = strings.Repeat("  ", c.depth)
	}
	_ = decogenWriteLine(c.tree.out, []byte(indent+text+"\n")) // a failed write must not fail the call
}

// decogenShowAttrs formats attrs on one line. All text is quoted, so that no
// value can forge a line.
func decogenShowAttrs(attrs []slog.Attr) string {
	parts := make([]string, len(attrs))
	for i, attr := range attrs {
		key := attr.Key
		if strings.ContainsFunc(key, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r)
		}) {
			key = strconv.Quote(key)
		}
		parts[i] = key + "=" + decogenShow(attr.Value)
	}
	return strings.Join(parts, ", ")
}

func decogenShow(value slog.Value) string {
	switch v := value.Any().(type) {
	case nil:
		return "nil"
	case string:
		if v == decogenRedacted {
			return v
		}
		return strconv.Quote(v)
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case []slog.Attr:
		return "{" + decogenShowAttrs(v) + "}"
	case map[string]any:
		var attrs []slog.Attr
		for key, item := range v {
			attrs = append(attrs, slog.Any(key, item))
		}
		slices.SortFunc(attrs, func(a, b slog.Attr) int { return strings.Compare(a.Key, b.Key) })
		return "{" + decogenShowAttrs(attrs) + "}"
	case []any:
		parts := make([]string, len(v))
		for i, item := range v {
			parts[i] = decogenShow(slog.AnyValue(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		return fmt.Sprint(v)
	}
}
