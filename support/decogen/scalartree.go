package decogen

import (
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/trees"
)

type (
	// Tree prints the calls of one tree decorator. Its methods are those of [trees.Tree].
	Tree = trees.Tree
	// TreeCall is one call being printed.
	TreeCall = trees.Call
	// TreeSetup is what generated code knows of a tree decorator, beside its options.
	TreeSetup = trees.Setup
	// LeftOut says which of a method's values a [Tree] does not show.
	LeftOut = trees.LeftOut
)

// OpenTree returns the [Tree] of a decorator.
func OpenTree(options deco.Tree, setup TreeSetup) *Tree { return trees.Open(options, setup) }
