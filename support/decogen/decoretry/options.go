//go:build ignore

package decoretry

import (
	"context"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/decogen/decogen/support/decogen"
)

// Options are the options of a retry decorator. They are those of [deco.Retry], which describes
// them, with two differences: BackOff returns backoff's own type, and Retryable may be left out.
// Every error but a backoff.Permanent is then retried.
type Options struct {
	Attempts      int
	BackOff       func() backoff.BackOff
	Retryable     func(error) bool
	OnRetry       func(ctx context.Context, method string, attempt int, err error, wait time.Duration)
	MaxElapsed    time.Duration
	InTransaction func(context.Context) bool
	SkipRetried   bool
}

// A Setup is what generated code knows of a retry decorator, beside its options. It may gain fields.
type Setup struct {
	// Type is the name of the options type, for a panic about an option.
	Type string
	// Link is the decorator's, or nil if no method has a context. Below lists the layers below it.
	Link  *decogen.Link
	Below decogen.Stack
	// StopsAtRefusal ends the retries when a layer below refuses an attempt.
	StopsAtRefusal bool
}

// Open returns the Retry of a decorator. It panics if an option is out of range.
func Open(o Options, setup Setup) Retry {
	if o.Attempts < 0 {
		panic(setup.Type + ".Attempts must not be negative")
	}
	if setup.Link != nil {
		listen(setup, o.SkipRetried)
	}
	return Retry{options: o, stopsAtRefusal: setup.StopsAtRefusal, overrulesOthers: o.Retryable != nil}
}

func listen(setup Setup, toRetries bool) {
	traits := decogen.PicksMember
	if setup.StopsAtRefusal {
		traits |= decogen.MayRefuse
	}
	setup.Link.ListenFor(setup.Below, traits)
	if toRetries {
		decogen.ListenToRetries(setup.Link)
	}
}
