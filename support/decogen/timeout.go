package decogen

import "github.com/decogen/decogen/support/guards"

type (
	// Limits holds how long a call of each method may take.
	Limits = guards.Limits
	// A Timeout gives the calls of one timeout decorator their deadlines. Its methods are those of [guards.Timeout].
	Timeout = guards.Timeout
	// A Deadline is that of one call. Unlike a plain deferred cancel, it can leave the context alive
	// for what the call returns, such as a stream.
	Deadline = guards.Deadline
)

// OpenTimeout returns the [Timeout] of a decorator.
func OpenTimeout(limits Limits) Timeout { return guards.OpenTimeout(limits) }
