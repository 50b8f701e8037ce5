package decogen

import "github.com/decogen/decogen/support/logs"

// NewLog returns the Log of a decorator that shows all values.
//
// Deprecated: Use OpenLog with RenderAll.
func NewLog(options LogOptions) Log { return logs.New(options, RenderAll(options.Render)) }

// NewNamedLog returns the Log of a decorator that shows only declared values, some of them whole.
//
// Deprecated: Use OpenLog with RenderNamed.
func NewNamedLog(options LogOptions) Log { return logs.New(options, RenderNamed(options.Render)) }
