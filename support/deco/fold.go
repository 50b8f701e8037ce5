package deco

import (
	"slices"

	"github.com/decogen/decogen/support/requests"
)

// This file decides which calls share a line of the tree.

// A node is a call, with the calls inside it.
type node struct {
	call   Call
	inside []*node
	// isUneventful is set if the call and all inside it have ended without a failure.
	isUneventful bool
}

// nodesOf returns the calls that are inside no other.
func (c *Calls) nodesOf(entries []requests.Entry) (top []*node) {
	nodes := make([]node, len(entries))
	for i, entry := range entries {
		nodes[i].call = c.callOf(entry)
		if entry.Caller == requests.NoCaller {
			top = append(top, &nodes[i])
		} else {
			nodes[entry.Caller].inside = append(nodes[entry.Caller].inside, &nodes[i])
		}
	}
	for i := len(nodes) - 1; i >= 0; i-- { // a call starts after its caller
		n := &nodes[i]
		isAnswered := n.call.Outcome == Succeeded || n.call.Outcome == Signaled
		n.isUneventful = isAnswered && !slices.ContainsFunc(n.inside, func(inner *node) bool { return !inner.isUneventful })
	}
	return top
}

// A line is the calls that share a line of the tree. They are of one method, and have one outcome.
type line []*node

// foldNeighbours gives each of nodes a line, but for neighbours of one method that all succeed.
// A call with a failure inside it keeps its own line, so that the failure stands below its caller.
func foldNeighbours(nodes []*node) (folded []line) {
	canFold := func(n *node) bool { return n.isUneventful && n.call.Outcome == Succeeded }
	for i, n := range nodes {
		if i > 0 && canFold(n) && canFold(nodes[i-1]) && isAlike(n, nodes[i-1]) {
			folded[len(folded)-1] = append(folded[len(folded)-1], n)
		} else {
			folded = append(folded, line{n})
		}
	}
	return folded
}

// below returns the lines of the calls inside those of l. In a loop they take turns, so those
// of a folded line are folded too, whether or not they are neighbours.
func (l line) below() (folded []line) {
	if len(l) == 1 {
		return foldNeighbours(l[0].inside)
	}
	for _, caller := range l {
		for _, n := range caller.inside {
			if i := slices.IndexFunc(folded, func(other line) bool { return isAlike(other[0], n) }); i >= 0 {
				folded[i] = append(folded[i], n)
			} else {
				folded = append(folded, line{n})
			}
		}
	}
	return folded
}

func isAlike(a, b *node) bool {
	return a.call.Method == b.call.Method && a.call.Outcome == b.call.Outcome
}
