package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/trees"
)

// NewTree returns the Tree of a decorator that shows all values.
//
// Deprecated: Use OpenTree with RenderAll.
func NewTree(out io.Writer, depth *atomic.Int32) *Tree { return trees.New(out, depth, RenderAll) }
