package decogen

import "github.com/decogen/decogen/support/calls"

// Commits remembers whether a layer has seen its value, which is a transaction, commit.
type Commits = calls.Commits

// RolledBack returns the outcome of a Rollback that has returned err. It takes sql.ErrTxDone
// for an answer and not for a failure.
func RolledBack(err error) error { return calls.RolledBack(err) }

// RolledBackAfter is RolledBack, but after a commit it takes any error for an answer.
func RolledBackAfter(committed bool, err error) error { return calls.RolledBackAfter(committed, err) }
