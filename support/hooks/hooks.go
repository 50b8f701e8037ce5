// Package hooks serves the hooks kind. It runs the general hooks, in their order, and leaves to
// generated code only the typed ones, which depend on a method's signature.
package hooks

import (
	"context"
	"log/slog"
	"runtime/debug"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/values"
)

// General holds the general hooks of one decorator. It is nil if none is set.
type General deco.Hooks

// A Run is one call through a hooks decorator. It is nil if there are no general hooks, and
// its methods then do next to nothing. Those that may need the arguments are given the function
// that shows them, since storing that would move it to the heap.
type Run struct {
	hooks   *General
	ctx     context.Context
	method  *calls.Method
	outcome error // as Settle got it
	settled bool  // the call has an outcome, which a later panic does not change
}

// Start runs the general hooks that come before a call, and returns their refusal. End must be
// deferred at once. Start is small enough to inline, which keeps the Run on the stack.
func (g *General) Start(ctx context.Context, method *calls.Method, args values.Args) (*Run, error) {
	return new(Run).start(ctx, g, method, args)
}

func (r *Run) start(ctx context.Context, g *General, method *calls.Method, args values.Args) (*Run, error) {
	if g == nil {
		return nil, nil
	}
	r.hooks, r.ctx, r.method = g, ctx, method
	if g.Before == nil {
		return r, nil
	}
	return r, r.before(args)
}

func (r *Run) before(args values.Args) (refusal error) {
	returned := false
	defer func() { // the method has yet to defer End
		if !returned && r.watchesPanics() {
			r.interrupted(recover())
		}
	}()
	var shown []slog.Attr
	if args != nil {
		shown = args(&values.Plain)
	}
	refusal = r.hooks.Before(r.ctx, r.method.Label, shown)
	returned = true
	return refusal
}

// Settle notes the call's outcome, and reports whether it is a failure.
func (r *Run) Settle(outcome error) (failed bool) {
	if r == nil && outcome == nil {
		return false
	}
	return r.settle(outcome)
}

func (r *Run) settle(outcome error) (failed bool) {
	if r != nil {
		r.outcome, r.settled = outcome, true
	}
	return calls.Fault(outcome) != nil
}

// Finish runs After or OnError. results, which may be nil, is called only if a hook needs them.
func (r *Run) Finish(results func() []slog.Attr) {
	if r != nil {
		r.finish(results)
	}
}

func (r *Run) finish(results func() []slog.Attr) {
	g, failure := r.hooks, calls.Fault(r.outcome)
	switch {
	case failure != nil && g.OnError != nil:
		g.OnError(r.ctx, r.method.Label, failure)
	case failure == nil && g.After != nil:
		var shown []slog.Attr
		if results != nil {
			shown = results()
		}
		g.After(r.ctx, r.method.Label, shown)
	}
}

// End, when deferred, shows OnPanic a panic and lets the panic go on.
func (r *Run) End(values.Args) {
	if r != nil && !r.settled && r.watchesPanics() {
		r.interrupted(recover())
	}
}

func (r *Run) watchesPanics() bool { return r.hooks.OnPanic != nil }

// interrupted deals with a call that has not returned. value is that of its panic, which goes
// on, or nil after runtime.Goexit.
func (r *Run) interrupted(value any) {
	if value == nil {
		return
	}
	if !calls.IsAbort(value) {
		r.hooks.OnPanic(r.ctx, r.method.Label, value, debug.Stack())
	}
	panic(value)
}

// Stream returns the Watch that runs OnStream, which must be set, as the call's stream starts.
func (r *Run) Stream() calls.Watch { return watchStream(r.ctx, r.method.Label, r.hooks.OnStream) }

func watchStream(ctx context.Context, method string, hook func(context.Context, string) func(int64, error)) calls.Watch {
	return calls.Watch{Start: func() func(calls.Ending) {
		end := hook(ctx, method)
		return func(e calls.Ending) {
			if end != nil {
				end(e.Count, e.Failure())
			}
		}
	}}
}
