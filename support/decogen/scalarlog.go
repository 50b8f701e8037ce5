package decogen

import (
	"context"

	"github.com/decogen/decogen/support/logs"
)

type (
	// DetailedLogOptions has the fields of generated options such as StoreWithLog, which are
	// converted to it. They are documented there.
	DetailedLogOptions = logs.DetailedOptions

	// LogOptions is DetailedLogOptions without Details, which older generated options lack.
	LogOptions = logs.Options

	// Log writes the records of one log decorator. It is safe for concurrent use. Its methods are
	// those of [logs.Log].
	Log = logs.Log

	// LogCall is one call being logged. Its methods are those of [logs.Call].
	LogCall = logs.Call
)

// NewScalarLog returns the [Log] of a decorator that shows only strings, numbers and other scalars.
func NewScalarLog(options LogOptions) Log { return logs.New(options, Scalars{}) }

// NewDetailedLog returns the [Log] that newLog, such as NewLog, makes of options. If Details
// is set among them, its records say what the layers below did with each call.
func NewDetailedLog(newLog func(LogOptions) Log, options DetailedLogOptions, below Stack) Log {
	return logs.NewDetailed(newLog, options, below)
}

// inlineLog lets generated code inline these methods (see the package's comment), which keeps
// a LogCall on the stack. A call whose level is off takes 77% less time with it (BenchmarkKinds/log-off).
func inlineLog(ctx context.Context, l *Log) { //nolint:unused // it is for the compiler
	call := l.Start(ctx, "", nil)
	_ = call.Returned(call.Context(ctx).Err()) && l.Link() != nil
}
