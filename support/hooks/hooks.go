// Package hooks serves the hooks kind. It runs the general hooks, in their order, and leaves to
// generated code only the typed ones, which depend on a method's signature.
package hooks

import (
	"context"
	"log/slog"
	"time"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/endings"
	"github.com/decogen/decogen/support/values"
)

// General holds the general hooks of one decorator. It is nil if none is set.
type General struct {
	deco.Hooks
	// These spare a call the steps that no hook has a use for.
	watchesStart  bool // some hook runs before the call, or must see it panic
	watchesReturn bool // some hook runs after a success
}

func newGeneral(h deco.Hooks) *General {
	runsBefore, seesPanics := h.Enter != nil || h.Before != nil, h.OnPanic != nil || h.Exit != nil
	return &General{Hooks: h, watchesStart: runsBefore || seesPanics, watchesReturn: h.After != nil || h.Exit != nil}
}

// A Run is one call through a hooks decorator. It is nil if there are no general hooks, and
// the methods that are then called do next to nothing. Those that may need the arguments are given the function
// that shows them, since storing that would move it to the heap.
type Run struct {
	hooks  *General
	ctx    context.Context
	method *calls.Method
	call   deco.Call // so far; it is filled in only for Enter and Exit

	outcome error // as Settle got it
	settled bool  // the call has an outcome, which a later panic does not change
	stopped bool  // by a hook, so that the call was never made
}

// Begin begins a call. It is small enough to inline, which keeps the Run on the stack.
func (g *General) Begin(ctx context.Context, method *calls.Method) *Run {
	if g == nil {
		return nil
	}
	return &Run{hooks: g, ctx: ctx, method: method}
}

// IsWatched reports whether End must now be deferred, and Before called.
func (r *Run) IsWatched() bool { return r != nil && r.hooks.watchesStart }

// Before runs Enter and Before, and returns their refusal.
func (r *Run) Before(args values.Args) (refusal error) {
	g := r.hooks
	if g.Enter != nil || g.Exit != nil {
		named := &r.call.Method
		named.Label, named.Package, named.Role, named.ReadOnly = r.method.Label, r.method.Package, r.method.Role, r.method.ReadOnly
		named.Interface, named.Name = r.method.Names()
		r.call.Start = time.Now()
		r.call.Args = show(args)
	}
	if g.Enter != nil {
		refusal = g.Enter(r.ctx, r.call)
	}
	if g.Before != nil && refusal == nil {
		refusal = g.Before(r.ctx, r.method.Label, show(args))
	}
	return refusal
}

func show(args values.Args) []slog.Attr {
	if args == nil {
		return nil
	}
	return args(&values.Plain)
}

// Refused reports whether refusal, the error of the hooks before the call, stops it.
func (r *Run) Refused(refusal error) bool {
	if refusal != nil && r != nil {
		r.stopped = true
	}
	return refusal != nil
}

// ShowsResults reports whether a hook may get the results as attributes.
func (r *Run) ShowsResults() bool { return r != nil && r.hooks.watchesReturn }

// Settle notes the call's outcome, and reports whether it is a failure.
func (r *Run) Settle(outcome error) (failed bool) {
	return (outcome != nil || r.IsWatched()) && r.settle(outcome)
}

func (r *Run) settle(outcome error) (failed bool) {
	if r != nil {
		r.outcome, r.settled = outcome, true
		if r.hooks.Exit != nil {
			r.call.Duration = time.Since(r.call.Start)
		}
	}
	return calls.Fault(outcome) != nil
}

// Finish runs After or OnError. results, which may be nil, is called only if a hook needs them.
func (r *Run) Finish(results func() []slog.Attr) {
	if r != nil && (r.hooks.watchesReturn || r.settled) {
		r.finish(results)
	}
}

func (r *Run) finish(results func() []slog.Attr) {
	g, failure := r.hooks, calls.Fault(r.outcome)
	if g.Exit != nil && results != nil && !r.isRefused() {
		r.call.Results = results()
	}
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

// isRefused reports whether a hook has failed in place of the call. Its error may be a signal,
// as where a check hides a record behind "not found", and the call is refused all the same.
func (r *Run) isRefused() bool { return r.stopped && r.outcome != nil }

// End, when deferred, runs Exit, and before that OnPanic if the call has panicked. The panic goes on.
func (r *Run) End(args values.Args) {
	switch {
	case r.settled && r.hooks.Exit != nil:
		outcome, err := endings.Returned(r.outcome)
		if r.isRefused() {
			outcome = deco.Refused
		}
		r.exit(outcome, err, args)
	case !r.settled && r.watchesPanics():
		r.interrupted(recover(), args)
	}
}

func (r *Run) watchesPanics() bool { return r.hooks.OnPanic != nil || r.hooks.Exit != nil }

// interrupted deals with a call that has not returned. value is that of its panic, which goes
// on, or nil after runtime.Goexit.
func (r *Run) interrupted(value any, args values.Args) {
	outcome, err := endings.Interrupted(r.method.Label, value)
	if r.hooks.Exit != nil {
		r.call.Duration = time.Since(r.call.Start)
		defer r.exit(outcome, err, args) // even if OnPanic panics
	}
	if panicked, ok := err.(*deco.PanicError); ok && r.hooks.OnPanic != nil { //nolint:errorlint // it has just been made
		r.hooks.OnPanic(r.ctx, r.method.Label, value, panicked.Stack)
	}
	if value != nil {
		panic(value)
	}
}

func (r *Run) exit(outcome deco.Outcome, err error, args values.Args) {
	if r.call.Outcome, r.call.Err = outcome, err; err != nil {
		r.call.MaskWith(values.Plain.Knowing(args))
	}
	r.hooks.Exit(r.ctx, r.call)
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
