package decogen

import "github.com/decogen/decogen/support/calls"

// IsUnknownOutcome reports whether err leaves it open whether the server carries the call out:
// the call has ended by a deadline, a cancellation or a broken connection.
func IsUnknownOutcome(err error) bool { return calls.IsUnknownOutcome(err) }
