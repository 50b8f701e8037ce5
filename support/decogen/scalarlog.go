package decogen

import (
	"context"

	"github.com/decogen/decogen/support/logs"
)

// The log kind.
type (
	LogOptions = logs.Options
	Log        = logs.Log
	LogCall    = logs.Call
)

// NewScalarLog is NewLog for code that needs no renderer.
func NewScalarLog(options LogOptions) Log { return logs.New(options, Scalars{}) }

func inlineLog(ctx context.Context, l *Log) { //nolint:unused // see the package's comment
	l.Start(ctx, "", nil).Returned(nil)
}
