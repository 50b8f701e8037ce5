// Package endings says how a call has ended, so that the hooks and the log describe it in one way.
package endings

import (
	"runtime/debug"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
)

// Returned describes a call that has returned with outcome, in which a signal may be marked.
func Returned(outcome error) (deco.Outcome, error) {
	switch {
	case outcome == nil:
		return deco.Succeeded, nil
	case calls.Fault(outcome) == nil:
		return deco.Signaled, calls.Unmarked(outcome)
	}
	return deco.Failed, outcome
}

// Interrupted describes a call that has not returned. value is what recover has given a function
// that the call deferred, and which must still be running for the stack to show the panic.
func Interrupted(method string, value any) (deco.Outcome, error) {
	switch {
	case value == nil:
		return deco.Aborted, nil
	case calls.IsAbort(value):
		abort, _ := value.(error)
		return deco.Signaled, abort
	}
	return deco.Panicked, &deco.PanicError{Method: method, Value: value, Stack: debug.Stack()}
}
