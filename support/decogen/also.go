package decogen

import "github.com/decogen/decogen/support/calls"

// AlsoError is the error of a call, together with another error that bears on it. It unwraps to the
// first, so a status code is read from that one, and errors.Is finds both.
type AlsoError = calls.AlsoError

// NotRetried returns an [AlsoError] that adds to err why there was no further attempt.
func NotRetried(err, why error) error { return calls.NotRetried(err, why) }

// FellBack returns the error of a call that failed with first, and then ended with second on the
// fallback. That is second itself if it is nil or a signal, and else an [AlsoError].
func FellBack(first, second error) error { return calls.FellBack(first, second) }

// RefusedAfter returns an error that unwraps to refusal, and in which errors.Is finds failure too.
func RefusedAfter(refusal, failure error) error { return calls.RefusedAfter(refusal, failure) }
