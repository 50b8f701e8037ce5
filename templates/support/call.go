package support

import (
	"context"
	"reflect"
	"runtime/debug"
	"time"
)

var decogenEpoch = time.Now()

// decogenNow reads the monotonic clock alone, at half the cost of time.Now.
func decogenNow() time.Duration { return time.Since(decogenEpoch) }

// decogenContext stands in for a nil context where a library needs a real one.
func decogenContext(ctx context.Context) context.Context {
	if ctx == nil {
		return context.Background()
	}
	return ctx
}

// decogenFailure converts a result of a specific error type to an error. Its
// zero value, such as a nil *MyError, is a success.
func decogenFailure[E error](result E) error {
	if reflect.ValueOf(&result).Elem().IsZero() {
		return nil
	}
	return result
}

// decogenOnPanic, when deferred, shows hook a panic and lets the panic go on.
// It does nothing once the call has another outcome, or on runtime.Goexit.
func decogenOnPanic(ctx context.Context, method string, settled *bool, hook func(context.Context, string, any, []byte)) {
	if *settled {
		return
	}
	if value := recover(); value != nil {
		hook(ctx, method, value, debug.Stack())
		panic(value)
	}
}
