package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/deco"
)

// NewTree returns the Tree of a decorator that shows all values.
//
// Deprecated: Use OpenTree with RenderAll.
func NewTree(out io.Writer, depth *atomic.Int32) *Tree {
	return OpenTree(deco.Tree{Out: out, Depth: depth}, TreeSetup{Renderer: RenderAll})
}
