package decogen

import "github.com/decogen/decogen/support/calls"

// Commits remembers whether a layer has seen its value's transaction commit.
type Commits = calls.Commits

func RolledBack(err error) error { return calls.RolledBack(err) }
