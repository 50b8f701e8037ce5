package calls

import (
	"errors"
	"reflect"
)

// An AlsoError is the answer to a call, with another error that bears on it.
// It unwraps to the answer, so a code that is read through an interface, as
// gRPC's is, is the answer's. errors.Is finds both.
type AlsoError struct {
	answer, other error
	text          string
}

// NotRetried adds to err why there was no further attempt.
func NotRetried(err, why error) error {
	return &AlsoError{err, why, ErrorText(err) + "; not retried: " + ErrorText(why)}
}

// RefusedAfter adds to the refusal that has ended a call's retries the last real failure.
func RefusedAfter(refusal, failure error) error {
	return &AlsoError{refusal, failure, ErrorText(refusal) + "; an earlier attempt failed: " + ErrorText(failure)}
}

// FellBack returns the outcome of a call that failed with first, and then ended
// with second on the fallback.
func FellBack(first, second error) error {
	if Fault(second) == nil {
		return second
	}
	return &AlsoError{second, first, ErrorText(first) + "; fallback: " + ErrorText(second)}
}

func (e *AlsoError) Error() string { return e.text }

// Unwrap returns the answer.
func (e *AlsoError) Unwrap() error { return e.answer }

// Is looks in the other error.
func (e *AlsoError) Is(target error) bool { return Is(e.other, target) }

// As looks in the other error for a concrete type that the answer lacks.
func (e *AlsoError) As(target any) bool {
	fills := func(err error) bool { return errors.As(err, target) } // FindError goes on where this panics
	if FindError(e.answer, fills) != nil {
		return true
	}
	return reflect.TypeOf(target).Elem().Kind() != reflect.Interface && FindError(e.other, fills) != nil
}

// Timeout is for net/url and os, which ask an error without unwrapping it.
func (e *AlsoError) Timeout() bool {
	defer func() { _ = recover() }() // it may be of a nil pointer
	timeout, ok := As[interface{ Timeout() bool }](e.answer)
	return ok && timeout.Timeout()
}
