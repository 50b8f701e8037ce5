package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/trees"
)

// NewScalarTree returns the Tree of a decorator that shows only some values.
//
// Deprecated: Use OpenTree.
func NewScalarTree(out io.Writer, depth *atomic.Int32) *Tree { return trees.New(out, depth, nil) }
