package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/trees"
)

type (
	// Tree prints the calls of one tree decorator. Its methods are those of [trees.Tree].
	Tree = trees.Tree

	// TreeCall is one call being printed.
	TreeCall = trees.Call
)

// NewScalarTree returns the [Tree] of a decorator that shows only some values. It prints to out, or to
// os.Stderr if that is nil. depth, which may be nil, counts the depth of calls that have no context.
func NewScalarTree(out io.Writer, depth *atomic.Int32) *Tree { return trees.New(out, depth, Scalars{}) }
