package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/trees"
)

// NewTree is [NewScalarTree] for a decorator that shows all values (--values all), and so the insides
// of a panic too.
func NewTree(out io.Writer, depth *atomic.Int32) *Tree { return trees.New(out, depth, rendering(nil)) }
