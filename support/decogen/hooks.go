package decogen

import (
	"context"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/hooks"
)

// HookCall is one call of a hooks decorator.
type HookCall = hooks.Call

func Around[T any](ctx context.Context, method string, hook func(context.Context, string, func(context.Context) error) error, call func(context.Context) (T, error)) (T, error) {
	return hooks.Around(ctx, method, hook, call)
}

func TypedArounds[Hooks any](all Hooks) Hooks { return hooks.TypedArounds(all) }

func OnStream(ctx context.Context, method string, hook func(context.Context, string) func(int64, error)) calls.Watch {
	return hooks.OnStream(ctx, method, hook)
}

func inlineHooks(ctx context.Context, c *HookCall) { //nolint:unused // see the package's comment
	_ = c.Settle(nil) && c.Succeeded(ctx, "", nil)
}
