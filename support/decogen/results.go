package decogen

import "github.com/decogen/decogen/support/calls"

// IsNil reports whether value is nil, or an interface that holds a nil pointer.
func IsNil(value any) bool { return calls.IsNil(value) }

// Discard closes the result of a failed call that is about to be made again, if it or its
// field Body is an io.Closer. It first reads a short HTTP body, which saves the connection.
func Discard(result any) { calls.Discard(result) }

// A ResultFailure shows a hook the failure that --fails finds in a result, as if the call
// had returned it, and keeps that error from the caller.
type ResultFailure = calls.ResultFailure
