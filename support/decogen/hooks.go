package decogen

import (
	"context"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/hooks"
)

// HookCall is one call through a hooks decorator. It remembers how the call ended, so that the hooks
// of one outcome run: success, error or panic. Its methods are those of [hooks.Call].
type HookCall = hooks.Call

// Around runs the general Around hook, whose next function makes call. It returns the value of the
// last call that the hook made, and the hook's error.
func Around[T any](ctx context.Context, method string, hook func(context.Context, string, func(context.Context) error) error, call func(context.Context) (T, error)) (T, error) {
	return hooks.Around(ctx, method, hook, call)
}

// TypedArounds returns a copy of the options all that has only the typed Around hooks, such as
// AroundGet. They make the inner decorator that the general Around hook calls.
func TypedArounds[Hooks any](all Hooks) Hooks { return hooks.TypedArounds(all) }

// OnStream returns the [Watch] that runs hook when a stream starts, and the function that hook returns
// when it ends.
func OnStream(ctx context.Context, method string, hook func(context.Context, string) func(int64, error)) calls.Watch {
	return hooks.OnStream(ctx, method, hook)
}

// inlineHooks lets generated code inline these methods (see the package's comment).
// A call takes 12% less time with it (BenchmarkKinds/hooks).
func inlineHooks(ctx context.Context, c *HookCall) { //nolint:unused // it is for the compiler
	_ = c.Settle(nil) && c.Succeeded(ctx, "", nil)
}
