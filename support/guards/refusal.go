package guards

import (
	"context"

	"github.com/decogen/decogen/support/calls"
)

// A fullError is the refusal of a bulkhead.
type fullError struct {
	method string
	why    error // the wait for a slot has ended
}

func (e *fullError) Error() string {
	return e.method + ": the bulkhead has no free slot: " + calls.ErrorText(e.why)
}

func (e *fullError) Unwrap() error { return e.why }

// Timeout is for net/url and os, which ask an error without unwrapping it.
func (e *fullError) Timeout() bool { return calls.Is(e.why, context.DeadlineExceeded) }
