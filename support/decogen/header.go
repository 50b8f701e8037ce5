package decogen

import "github.com/decogen/decogen/support/guards"

// A SavedHeader is the header of an HTTP request as it was before the first attempt changed it.
type SavedHeader = guards.SavedHeader
