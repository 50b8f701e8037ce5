package decogen

import (
	"context"

	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/hooks"
)

// Hooks holds the general hooks of one decorator, and runs them in their order. It is nil if none is
// set. Its methods are those of [hooks.General].
type Hooks = hooks.General

// HookRun is one call through a hooks decorator. Its methods are those of [hooks.Run].
type HookRun = hooks.Run

// OpenHooks returns the general hooks among generated options, such as StoreWithHooks. It may put hooks
// of its own into them, by which Exit learns that a typed Around hook has refused a call.
func OpenHooks[Options any](options *Options) *Hooks { return hooks.Open(options) }

// HooksAs returns generated options, such as StoreWithHooks, that have the hooks of layer.
func HooksAs[Options any](layer deco.Hooks) Options { return hooks.As[Options](layer) }

// TypedArounds returns a copy of the options all that has only the typed Around hooks, such as
// AroundGet. They make the inner decorator that the general Around hook calls.
func TypedArounds[Options any](all Options) Options { return hooks.TypedArounds(all) }

// Around0 runs the general Around hook, whose next function makes call, and returns the hook's error.
func Around0(run *HookRun, call func(context.Context) error) error { return hooks.Around0(run, call) }

// Around1 is [Around0] for a call with a value. It returns that of the last call that the hook made.
func Around1[T any](run *HookRun, call func(context.Context) (T, error)) (T, error) {
	return hooks.Around1(run, call)
}

// Around2 is [Around1] for a call with two values.
func Around2[T, U any](run *HookRun, call func(context.Context) (T, U, error)) (T, U, error) {
	return hooks.Around2(run, call)
}

// inlineHookRun lets generated code inline these methods (see the package's comment), which keeps
// a HookRun on the stack.
func inlineHookRun(ctx context.Context, h *Hooks) { //nolint:unused // it is for the compiler
	run := h.Begin(ctx, nil)
	_ = run.IsWatched() && run.Refused(ctx.Err()) && run.Settle(ctx.Err())
	run.Finish(nil)
}
