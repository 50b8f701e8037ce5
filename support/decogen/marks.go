package decogen

import (
	"time"

	"github.com/decogen/decogen/support/calls"
)

// Permanent reports whether err has the mark Permanent of any version of cenkalti/backoff. It returns
// err without a mark that is outermost.
func Permanent(err error) (_ error, marked bool) { return calls.Permanent(err) }

// AskedWait returns the wait that err asks for, by the mark RetryAfter of that library.
func AskedWait(err error) (_ time.Duration, asks bool) { return calls.AskedWait(err) }
