package decogen

import "github.com/decogen/decogen/support/calls"

type (
	// Watch is what one decorator wants done when a stream starts, ends and is no longer in use. A
	// decorator gives it to a Stream, or to WatchSeq. Its fields are those of [calls.Watch].
	Watch = calls.Watch

	// Ending says how a stream ended: how many bytes or items it had moved, and its error or panic.
	Ending = calls.Ending
)
