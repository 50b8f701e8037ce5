package trees

import (
	"context"
	"io"
	"log/slog"
	"sync/atomic"

	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/values"
)

// New returns a Tree that prints to out. Any of its parameters may be nil.
//
// Deprecated: Use Open.
func New(out io.Writer, depth *atomic.Int32, renderer func(func(any) (slog.Value, bool)) values.Values) *Tree {
	return Open(deco.Tree{Out: out, Depth: depth}, Setup{Renderer: renderer})
}

// Start begins a call that has no context.
//
// Deprecated: Use Begin.
func (t *Tree) Start(method string, args values.Args) *Call { return t.Begin(method, args, LeftOut{}) }

// StartIn begins a call whose depth travels in ctx, and returns the context to pass down.
//
// Deprecated: Use BeginIn.
func (t *Tree) StartIn(ctx context.Context, method string, args values.Args) (context.Context, *Call) {
	return t.BeginIn(ctx, method, args, LeftOut{})
}
