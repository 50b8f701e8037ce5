package decogen

import "github.com/decogen/decogen/support/guards"

// Limit is the deadline of a call and of what it hands back.
type Limit = guards.Limit
