package decogen

import (
	"context"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/hooks"
)

// HookCall is one call through a hooks decorator.
//
// Deprecated: Use HookRun.
type HookCall = hooks.Call

// Around runs the general Around hook, whose next function makes call. It returns the value of the
// last call that the hook made, and the hook's error.
//
// Deprecated: Use Around1.
func Around[T any](ctx context.Context, method string, hook func(context.Context, string, func(context.Context) error) error, call func(context.Context) (T, error)) (T, error) {
	return hooks.Around(ctx, method, hook, call)
}

// OnStream returns the [Watch] that runs hook when a stream starts, and the function that hook returns
// when it ends.
//
// Deprecated: Use the method Stream of HookRun.
func OnStream(ctx context.Context, method string, hook func(context.Context, string) func(int64, error)) calls.Watch {
	return hooks.OnStream(ctx, method, hook)
}

// inlineHooks lets generated code inline these methods (see the package's comment).
func inlineHooks(ctx context.Context, c *HookCall) { //nolint:unused // it is for the compiler
	_ = c.Settle(nil) && c.Succeeded(ctx, "", nil)
}
