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

// Committed is for Commit.
func (c *Commits) Committed(err error) error {
	if err == nil {
		c.done.Store(true)
	}
	return err
}

// RolledBack is for Rollback. After a commit, whatever that returns is a signal.
func (c *Commits) RolledBack(err error) error {
	if err != nil && c.done.Load() {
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
