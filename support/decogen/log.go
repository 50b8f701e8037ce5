package decogen

import (
	"github.com/decogen/decogen/support/logs"
	"github.com/decogen/decogen/support/values"
)

// NewLog returns the Log of a decorator that shows all values.
func NewLog(options LogOptions) Log { return logs.New(options, rendering(options.Render)) }

// NewNamedLog returns the Log of a decorator that shows only declared values, some of
// which need the renderer.
func NewNamedLog(options LogOptions) Log {
	return logs.New(options, values.RenderingNamed(options.Render))
}
