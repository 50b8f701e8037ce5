package decogen

import "github.com/decogen/decogen/support/calls"

// What one layer does about a stream, and how that ended.
type (
	Watch  = calls.Watch
	Ending = calls.Ending
)
