package decogen

import (
	"io"
	"sync/atomic"

	"github.com/decogen/decogen/support/trees"
)

func NewTree(out io.Writer, depth *atomic.Int32) *Tree { return trees.New(out, depth, rendering(nil)) }
