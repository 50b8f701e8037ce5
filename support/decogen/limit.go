package decogen

import "github.com/decogen/decogen/support/guards"

// A Limit is the deadline that a timeout decorator gives one call. Unlike a plain deferred
// cancel, it can leave the context alive for what the call returns, such as a stream.
type Limit = guards.Limit
