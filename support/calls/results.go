package calls

import "reflect"

// This file deals with the results of a call that has failed.

// IsNil reports whether value is nil, or an interface that holds a nil pointer.
func IsNil(value any) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

// A ResultFailure lets a hook that runs around a call see the failure that --fails finds in
// the result as an error, while the caller still gets the result and no error.
type ResultFailure struct{ shown error }

// Show returns failure for the hook. err is the call's own error.
func (f *ResultFailure) Show(failure, err error) error {
	if f.shown = nil; err == nil {
		f.shown = failure
	}
	return failure
}

// Hide returns the error for the caller, given the one that the hook has returned.
func (f *ResultFailure) Hide(err error) error {
	if f.shown != nil && (Is(err, f.shown) || reflect.DeepEqual(err, f.shown)) { // not every error is comparable
		return nil
	}
	return err
}
