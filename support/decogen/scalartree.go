package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/trees"
)

// The tree kind.
type (
	Tree     = trees.Tree
	TreeCall = trees.Call
)

// NewScalarTree is NewTree for a decorator that shows only declared values.
func NewScalarTree(out io.Writer, depth *atomic.Int32) *Tree { return trees.New(out, depth, Scalars{}) }
