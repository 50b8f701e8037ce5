package decogen

import "github.com/decogen/decogen/support/logs"

// The log kind.
type (
	LogOptions = logs.Options
	Log        = logs.Log
	LogCall    = logs.Call
)

// NewScalarLog is NewLog for code that needs no renderer.
func NewScalarLog(options LogOptions) Log { return logs.New(options, Scalars{}) }
