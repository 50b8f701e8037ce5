package decogen

import (
	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/guards"
)

// A Commit watches the callback of a begin for retry and fallback, so that they do not run again
// a transaction that may have been committed.
type Commit = guards.Commit

// MarkInDoubt returns an [AlsoError] that adds to err that its transaction may have been committed.
func MarkInDoubt(err error) error {
	if MayHaveCommitted(err) {
		return err
	}
	return calls.NotRetried(err, guards.ErrMayHaveCommitted)
}

// MayHaveCommitted reports whether a retry further down, on any interface, has marked err or an
// error that it wraps with [MarkInDoubt].
func MayHaveCommitted(err error) bool { return calls.Is(err, guards.ErrMayHaveCommitted) }
