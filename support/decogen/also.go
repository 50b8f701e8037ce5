package decogen

import "github.com/decogen/decogen/support/calls"

// AlsoError is the answer to a call, with another error that bears on it.
type AlsoError = calls.AlsoError

func NotRetried(err, why error) error    { return calls.NotRetried(err, why) }
func FellBack(first, second error) error { return calls.FellBack(first, second) }
