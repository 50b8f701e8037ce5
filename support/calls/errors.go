package calls

import "reflect"

// This file stands in for the functions of package errors, wherever the error is a user's.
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
