package calls

import (
	"io"
	"reflect"
)

// This file deals with the results of a call that has failed.

// IsNil reports whether value is nil, or an interface that holds a nil pointer.
func IsNil(value any) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

// Discard closes a result that the caller will never see, if it or its field Body is an
// io.Closer. A zero value, which most failed calls return, holds nothing to close.
func Discard(result any) {
	v := reflect.ValueOf(result)
	if !v.IsValid() || v.IsZero() {
		return
	}
	if closer, ok := result.(io.Closer); ok {
		_ = closer.Close() // the call has a failure of its own to report
		return
	}
	if body, ok := bodyOf(reflect.Indirect(v)).(io.Closer); ok && !IsNil(body) {
		_ = body.Close()
	}
}

// bodyOf returns the field Body of v, or nil if v has none.
func bodyOf(v reflect.Value) any {
	if v.Kind() != reflect.Struct {
		return nil
	}
	field, ok := v.Type().FieldByName("Body")
	if !ok {
		return nil
	}
	body, err := v.FieldByIndexErr(field.Index) // it may be of an embedded pointer that is nil
	if err != nil || !body.CanInterface() {
		return nil
	}
	return body.Interface()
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
