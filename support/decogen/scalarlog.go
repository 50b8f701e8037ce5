package decogen

import (
	"context"

	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/logs"
)

type (
	// Log writes the records of one log decorator. It is safe for concurrent use. Its methods are
	// those of [logs.Log].
	Log = logs.Log
	// LogCall is one call being logged. Its methods are those of [logs.Call].
	LogCall = logs.Call
	// LogSetup is what generated code knows of a log decorator, beside its options.
	LogSetup = logs.Setup
)

// OpenLog returns the [Log] of a decorator. It panics if an option is out of range.
func OpenLog(options deco.Log, setup LogSetup) Log { return logs.Open(options, setup) }

// inlineLog lets generated code inline these methods (see the package's comment), which keeps
// a LogCall on the stack. A call whose level is off takes 77% less time with it (BenchmarkKinds/log-off).
func inlineLog(ctx context.Context, l *Log) { //nolint:unused // it is for the compiler
	l.BeginLeaf(ctx, nil, nil)
	call := l.Begin(ctx, nil, nil)
	_ = call.Returned(call.Context(ctx).Err()) && call.HasContext()
}
