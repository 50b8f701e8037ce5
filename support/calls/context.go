// Package calls holds what every decorator knows of a call: its context, its time
// and its outcome.
package calls

import (
	"context"
	"reflect"
	"time"
)

// Epoch is what Now counts from.
var Epoch = time.Now()

// Now reads the monotonic clock alone, at half the cost of time.Now.
func Now() time.Duration { return time.Since(Epoch) }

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
	if c, ok := any(carrier).(interface{ Context() context.Context }); ok && Same(c.Context(), ctx) {
		return carrier
	}
	return carrier.WithContext(ctx)
}

// Same is == for values that may not be comparable.
func Same[T any](a, b T) (equal bool) {
	defer func() { _ = recover() }()
	return any(a) == any(b)
}
