package decogen

import "github.com/decogen/decogen/support/logs"

func NewLog(options LogOptions) Log { return logs.New(options, rendering(options.Render)) }
