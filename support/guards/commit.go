package guards

import (
	"errors"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// ErrMayHaveCommitted is why a retry has not repeated a transaction whose outcome nobody knows.
var ErrMayHaveCommitted = errors.New("the transaction may have been committed")

// A Commit tells whether an attempt of a begin has got as far as committing, which it has once
// its callback has succeeded. A failure after that does not show that nothing was done.
// The nil Commit is that of any other method, and bars nothing.
type Commit struct {
	// Unseen is set if the callback cannot be watched, so that any failure may be the commit's.
	Unseen bool

	reached atomic.Bool // a begin may run its callback on another goroutine
}

// Returned notes how the callback has ended.
func (c *Commit) Returned(err error) { c.reached.Store(err == nil) }

// Reset comes before a further attempt.
func (c *Commit) Reset() {
	if c != nil {
		c.reached.Store(false)
	}
}

func (c *Commit) isReached() bool { return c != nil && (c.Unseen || c.reached.Load()) }

// InDoubt reports whether a transaction may have been committed although the attempt has ended
// in failure: the begin's own, or one that its callback has run.
func (c *Commit) InDoubt(failure error) bool {
	if c.isReached() {
		return calls.IsUnknownOutcome(failure)
	}
	return c != nil && calls.Is(failure, ErrMayHaveCommitted)
}

// Bars reports whether the transaction must not be run again after failure. picks is the user's
// own choice of errors, or nil. It has the say on a failed commit whose outcome is not in doubt.
func (c *Commit) Bars(failure error, picks func(error) bool) bool {
	if c.InDoubt(failure) {
		return true
	}
	return c.isReached() && picks == nil && !calls.IsRolledBack(failure)
}
