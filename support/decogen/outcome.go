package decogen

import "github.com/decogen/decogen/support/calls"

// SignalType marks err as a signal, an answer that is no failure, if it is or wraps an E.
// The mark is for this package's eyes, and never goes back to the caller.
func SignalType[E error](err error) error { return calls.SignalType[E](err) }

// SignalIf is like SignalType, for an error that picks accepts.
func SignalIf(err error, picks func(error) bool) error { return calls.SignalIf(err, picks) }
