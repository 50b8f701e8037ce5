package decogen

import "github.com/decogen/decogen/support/calls"

// FindError returns the first error in the tree of err that matches, or nil.
//
// Deprecated: Use AsError.
func FindError(err error, matches func(error) bool) error { return calls.FindError(err, matches) }
