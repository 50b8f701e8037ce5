package decogen

import (
	"context"

	"github.com/decogen/decogen/support/logs"
)

// DetailedLogOptions has the fields of generated options, which are converted to it.
//
// Deprecated: Use deco.Log.
type DetailedLogOptions = logs.DetailedOptions

// LogOptions is DetailedLogOptions without Details.
//
// Deprecated: Use deco.Log.
type LogOptions = logs.Options

// NewScalarLog returns the Log of a decorator that shows only strings, numbers and other scalars.
//
// Deprecated: Use OpenLog.
func NewScalarLog(options LogOptions) Log { return logs.New(options, Scalars{}) }

// NewDetailedLog returns the Log that newLog, such as NewLog, makes of options.
//
// Deprecated: Use OpenLog.
func NewDetailedLog(newLog func(LogOptions) Log, options DetailedLogOptions, below Stack) Log {
	return logs.NewDetailed(newLog, options, below)
}

// inlineStart is inlineLog for the method Start.
func inlineStart(ctx context.Context, l *Log) { //nolint:unused // it is for the compiler
	_ = l.Start(ctx, "", nil) != nil && l.Link() != nil
}
