package decogen

import "github.com/decogen/decogen/support/calls"

// An error may be, wrap or join a nil pointer, whose methods panic. These functions survive that.

// IsError is errors.Is.
func IsError(err, target error) bool { return calls.Is(err, target) }

// AsError is errors.As, and returns the first T in the tree of err.
func AsError[T any](err error) (T, bool) { return calls.As[T](err) }

// UnwrapError returns the error that err wraps, or the errors that it joins.
func UnwrapError(err error) (wrapped error, joined []error) { //nolint:staticcheck // neither is a failure of this call
	return calls.Unwrap(err)
}

// Accepts returns picks(err), for an option such as Retryable. If that trips over a nil pointer in
// err, the answer is false.
func Accepts(picks func(error) bool, err error) bool { return calls.Accepts(picks, err) }
