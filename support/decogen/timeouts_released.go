package decogen

import "github.com/decogen/decogen/support/reports"

// Timeouts is what a timeout layer offers to a breaker above it: the limit of each method.
//
// Deprecated: Use Limits.
type Timeouts = reports.Timeouts
