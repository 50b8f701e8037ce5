package hooks

import (
	"context"
	"runtime/debug"

	"github.com/decogen/decogen/support/calls"
)

// A Call is one call of a hooks decorator.
//
// Deprecated: Use Run.
type Call struct {
	failure error
	settled bool
}

// Watch, when deferred, shows hook a panic and lets the panic go on. It does
// nothing once the call has another outcome, or on runtime.Goexit.
func (c *Call) Watch(ctx context.Context, method string, hook func(context.Context, string, any, []byte)) {
	if c.settled {
		return
	}
	if value := recover(); value != nil {
		if !calls.IsAbort(value) {
			hook(ctx, method, value, debug.Stack())
		}
		panic(value)
	}
}

// Settle notes the call's outcome, and reports whether it is a failure.
func (c *Call) Settle(err error) bool {
	c.settled = true
	return err != nil && c.fail(err)
}

func (c *Call) fail(err error) bool {
	c.failure = calls.Fault(err)
	return c.failure != nil
}

// Succeeded reports whether the call did. If not, it runs onError, if that is set.
func (c *Call) Succeeded(ctx context.Context, method string, onError func(context.Context, string, error)) bool {
	return c.failure == nil || c.report(ctx, method, onError)
}

func (c *Call) report(ctx context.Context, method string, onError func(context.Context, string, error)) bool {
	if onError != nil {
		onError(ctx, method, c.failure)
	}
	return false
}

// Around makes call within hook. The value of the last call counts, and the
// error is the hook's.
//
// Deprecated: Use Around1.
func Around[T any](ctx context.Context, method string, hook func(context.Context, string, func(context.Context) error) error, call func(context.Context) (T, error)) (value T, err error) {
	err = hook(ctx, method, func(ctx context.Context) (err error) {
		value, err = call(ctx)
		return err
	})
	return value, err
}

// OnStream returns the Watch that runs hook as a stream starts.
//
// Deprecated: Use Run.Stream.
func OnStream(ctx context.Context, method string, hook func(context.Context, string) func(int64, error)) calls.Watch {
	return watchStream(ctx, method, hook)
}
