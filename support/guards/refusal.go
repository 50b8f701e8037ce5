package guards

import (
	"context"
	"errors"
)

// A fullError is the refusal of a bulkhead.
type fullError struct {
	method string
	why    error // the wait for a slot has ended
}

func (e *fullError) Error() string {
	return e.method + ": the bulkhead has no free slot: " + e.why.Error()
}

func (e *fullError) Unwrap() error { return e.why }

// Timeout is for net/url and os, which ask an error without unwrapping it.
func (e *fullError) Timeout() bool { return errors.Is(e.why, context.DeadlineExceeded) }
