package hooks

import (
	"context"
	"sync/atomic"
)

// These run the general Around hook, for a method with no value, one or two before its error.
// The hook's next makes call. The values of the last call count, and the error is the hook's.

// Around0 is for a method that returns only an error.
func Around0(r *Run, call func(context.Context) error) error {
	if r.hooks.Exit == nil {
		return r.hooks.Around(r.ctx, r.method.Label, call)
	}
	var made atomic.Bool // a hook may call next on another goroutine
	err := r.hooks.Around(r.ctx, r.method.Label, func(ctx context.Context) error {
		madeBefore := made.Swap(true) // first, since the hook may recover from a panic in the call
		err := call(ctx)
		if typed, ok := err.(typedRefusal); ok { //nolint:errorlint // nothing wraps one
			made.Store(madeBefore)
			return typed.error
		}
		return err
	})
	r.stopped = !made.Load()
	return err
}

// Around1 is for a method that returns a value and an error.
func Around1[T any](r *Run, call func(context.Context) (T, error)) (value T, _ error) {
	err := Around0(r, func(ctx context.Context) (err error) {
		value, err = call(ctx)
		return err
	})
	return value, err
}

// Around2 is for a method that returns two values and an error.
func Around2[T, U any](r *Run, call func(context.Context) (T, U, error)) (T, U, error) {
	var last struct { // one variable, so that they move to the heap together
		first  T
		second U
	}
	err := Around0(r, func(ctx context.Context) (err error) {
		last.first, last.second, err = call(ctx)
		return err
	})
	return last.first, last.second, err
}
