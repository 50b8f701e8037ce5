// Package decogen holds what the generated decorators of a module share.
//
// Only the parts that the module uses are here. The API serves generated code,
// and only grows, so that a module can be regenerated one directive at a time.
// For the same reason a struct that generated options are converted to, such as
// LogOptions, never gains a field.
package decogen

import (
	"context"
	"fmt"
	"reflect"
	"time"
)

var epoch = time.Now()

// Now reads the monotonic clock alone, at half the cost of time.Now.
func Now() time.Duration { return time.Since(epoch) }

// Context stands in for a nil context where a library needs a real one.
func Context(ctx context.Context) context.Context {
	if ctx == nil {
		return context.Background()
	}
	return ctx
}

// ContextOf returns the context of an argument such as a request or a stream.
// One that is nil, or is a stub that cannot say, has context.Background().
func ContextOf[C interface{ Context() context.Context }](carrier C) (ctx context.Context) {
	defer func() {
		_ = recover() // the undecorated call might never have asked
		ctx = Context(ctx)
	}()
	return carrier.Context()
}

// AsContext returns an argument that is itself a context, unless it is nil.
func AsContext[C context.Context](carrier C) context.Context {
	if v := reflect.ValueOf(carrier); !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return context.Background()
	}
	return carrier
}

// WithContext returns carrier with ctx in place of its context. It returns
// carrier itself if that is nil, or has ctx already.
func WithContext[C interface{ WithContext(context.Context) C }](carrier C, ctx context.Context) (derived C) {
	derived = carrier
	defer func() { _ = recover() }() // as in ContextOf
	if c, ok := any(carrier).(interface{ Context() context.Context }); ok && same(c.Context(), ctx) {
		return carrier
	}
	return carrier.WithContext(ctx)
}

// same is == for values that may not be comparable.
func same[T any](a, b T) (equal bool) {
	defer func() { _ = recover() }()
	return any(a) == any(b)
}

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

// has reports whether t, or a pointer to it, implements I.
func has[I any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}
