package calls

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"reflect"
)

// errEndOfStream stands for io.EOF from a method that reads a stream. From any
// other method, io.EOF is a failure.
var errEndOfStream = errors.New("EOF")

// AtEOF marks io.EOF as a signal, for the error of a method that reads a stream.
// The result is for this package's eyes, and never goes back to the caller.
func AtEOF(err error) error {
	if err == io.EOF { //nolint:errorlint // io's contract is ==
		return errEndOfStream
	}
	return err
}

// A signal is an error that has been found to be one.
type signal struct{ error }

// AsSignal is like AtEOF, for any error that is not nil.
func AsSignal(err error) error { return signal{err} }

// Signal is like AtEOF, for an error that is or wraps sentinel.
func Signal(err, sentinel error) error {
	if err != nil && Is(err, sentinel) {
		return signal{err}
	}
	return err
}

// SignalType is like AtEOF, for an error that is or wraps an E.
func SignalType[E error](err error) error {
	if Fault(err) == nil {
		return err
	}
	if _, ok := As[E](err); ok {
		return signal{err}
	}
	return err
}

// SignalIf is like AtEOF, for an error that picks accepts. It is asked about no other
// value than a real error: never nil, and never one that is marked already.
func SignalIf(err error, picks func(error) bool) error {
	if Fault(err) != nil && Accepts(picks, err) {
		return signal{err}
	}
	return err
}

// Fault returns err, or nil if it is a signal: an outcome that is part of a
// protocol, and no failure.
func Fault(err error) error {
	if err == nil || isSignal(err) {
		return nil
	}
	return err
}

func isSignal(err error) bool {
	switch err {
	case errEndOfStream, driver.ErrSkip, driver.ErrRemoveArgument, fs.SkipDir, fs.SkipAll: //nolint:errorlint // those whom they are for use ==
		return true
	}
	_, marked := err.(signal) //nolint:errorlint // nothing wraps one
	return marked
}

// IsAbort reports whether a panic's value is http.ErrAbortHandler, which is a
// signal. It is known by its text, so that net/http need not be linked.
func IsAbort(value any) bool {
	return reflect.TypeOf(value) == reflect.TypeOf(errEndOfStream) && value.(error).Error() == "net/http: abort Handler"
}

// A PanicError stands for a panic where an option takes an error.
type PanicError struct{}

func (PanicError) Error() string { return "the call panicked" }

// ErrorType names the error, as OpenTelemetry's conventions have it.
func (PanicError) ErrorType() string { return "panic" }

// Failure converts a result of a specific error type to an error. Its zero
// value, such as a nil *MyError, is a success.
func Failure[E error](result E) error {
	if err, ok := any(&result).(*error); ok {
		return *err
	}
	if reflect.ValueOf(&result).Elem().IsZero() {
		return nil
	}
	return result
}

// ErrorText is err.Error for an error that may hold a nil pointer.
func ErrorText(err error) (text string) {
	defer func() {
		if recover() != nil {
			text = fmt.Sprintf("[%T panicked]", err)
		}
	}()
	return err.Error()
}

// IsAnswer reports whether err is what a healthy file system, file or connection
// says: that a path is no good, or that the caller's own deadline has passed.
func IsAnswer(err error) bool {
	if path, ok := As[*fs.PathError](err); ok {
		for _, answer := range []error{fs.ErrNotExist, fs.ErrExist, fs.ErrInvalid, fs.ErrPermission, fs.ErrClosed} {
			if Is(path, answer) {
				return true
			}
		}
	}
	return Is(err, os.ErrDeadlineExceeded)
}

// IsFinal is IsAnswer, and also holds for a database connection that asks to be
// replaced. Making the call again would change nothing.
func IsFinal(err error) bool { return IsAnswer(err) || Is(err, driver.ErrBadConn) }

// What follows stands in for the functions of package errors, wherever the error is a user's.
//
// A nil pointer that was returned as an error is a common slip, and its methods usually panic.
// The program may never call them, so a decorator that does must survive it. Here an error whose
// method panics matches nothing and wraps nothing, and the rest of its tree is still searched.

// FindError returns the first error in the tree of err that matches, or nil.
func FindError(err error, matches func(error) bool) error {
	for err != nil && !tryMatch(matches, err) {
		var joined []error
		err, joined = Unwrap(err)
		for _, inner := range joined {
			if found := FindError(inner, matches); found != nil {
				return found
			}
		}
	}
	return err
}

func tryMatch(matches func(error) bool, err error) bool {
	defer func() { _ = recover() }()
	return matches(err)
}

// Unwrap returns the error that err wraps, or the errors that it joins.
func Unwrap(err error) (wrapped error, joined []error) { //nolint:staticcheck // neither is a failure of this call
	defer func() { _ = recover() }()
	switch err := err.(type) { //nolint:errorlint // one error at a time
	case interface{ Unwrap() error }:
		return err.Unwrap(), nil
	case interface{ Unwrap() []error }:
		return nil, err.Unwrap()
	}
	return nil, nil
}

// Is is errors.Is.
func Is(err, target error) bool {
	if err == nil || target == nil {
		return err == target //nolint:errorlint // one of them is nil
	}
	canCompare := reflect.TypeOf(target).Comparable()
	return FindError(err, func(e error) bool {
		return canCompare && e == target || claims(e, target) //nolint:errorlint // one error at a time
	}) != nil
}

// claims reports whether err has a method Is that accepts target.
func claims(err, target error) bool {
	e, ok := err.(interface{ Is(error) bool })
	return ok && e.Is(target)
}

// As is errors.As, and returns the first T in the tree of err.
func As[T any](err error) (found T, ok bool) {
	_ = FindError(err, func(e error) bool {
		found, ok = convert[T](e)
		return ok
	})
	return found, ok
}

// convert returns err as a T, if it is one or has a method As that makes one.
func convert[T any](err error) (T, bool) {
	found, ok := err.(T)
	if e, hasAs := err.(interface{ As(any) bool }); hasAs && !ok {
		if target := new(T); e.As(target) {
			return *target, true
		}
	}
	return found, ok
}

// Accepts returns picks(err), for a user's function such as Retryable. If that trips over a nil
// pointer in err, as errors.Is does, the answer is false. Any other panic goes on.
func Accepts(picks func(error) bool, err error) bool {
	returned := false
	defer func() {
		if !returned && HoldsNil(err) {
			_ = recover()
		}
	}()
	accepted := picks(err)
	returned = true
	return accepted
}

// HoldsNil reports whether the tree of err has a nil pointer.
func HoldsNil(err error) bool { return FindError(err, isNilPointer) != nil }

func isNilPointer(err error) bool {
	v := reflect.ValueOf(err)
	return v.Kind() == reflect.Pointer && v.IsNil()
}
