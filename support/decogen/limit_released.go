package decogen

import "github.com/decogen/decogen/support/guards"

// A Limit is the deadline that a timeout decorator gives one call.
//
// Deprecated: Use Deadline.
type Limit = guards.Limit
