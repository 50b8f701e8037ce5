package calls

import (
	"strings"
	"sync/atomic"
)

// Commits remembers whether a layer has seen its value's transaction commit. Each
// method takes a call's error, and returns its outcome.
type Commits struct{ done atomic.Bool }

// Begun is for a begin on the same value.
func (c *Commits) Begun(err error) error {
	c.done.Store(false)
	return err
}

// Committed is for the Commit of a value that stays open if that fails.
func (c *Commits) Committed(err error) error {
	if err == nil {
		c.done.Store(true)
	}
	return err
}

// Ended is for the Commit of a value that is over after it, even if it fails, as a *sql.Tx is.
func (c *Commits) Ended(err error) error {
	c.done.Store(true)
	return err
}

// RolledBack is for Rollback.
func (c *Commits) RolledBack(err error) error { return RolledBackAfter(c.done.Load(), err) }

// RolledBackAfter is RolledBack, but after a commit whatever a Rollback returns is a signal.
func RolledBackAfter(committed bool, err error) error {
	if err != nil && committed {
		return AsSignal(err)
	}
	return RolledBack(err)
}

// RolledBack makes a signal of sql.ErrTxDone. That is known by its text, so that
// database/sql need not be linked.
func RolledBack(err error) error {
	if err != nil && strings.HasSuffix(ErrorText(err), "sql: transaction has already been committed or rolled back") {
		return AsSignal(err)
	}
	return err
}
