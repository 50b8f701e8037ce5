//go:build ignore

// Package decoretry serves the retry kind.
package decoretry

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/decogen/decogen/support/decogen"
)

// A Policy holds the options of a retry decorator.
type Policy struct {
	Attempts   int
	BackOff    func() backoff.BackOff
	Retryable  func(error) bool
	OnRetry    func(ctx context.Context, method string, attempt int, err error, wait time.Duration)
	MaxElapsed time.Duration
}

// Tries is the state of one call. It costs nothing until a failure.
type Tries struct {
	failed int
	first  time.Duration // when MaxElapsed began to run
	waits  backoff.BackOff
}

// Start begins a call. The default MaxElapsed runs from the first failure, which
// spares a success the reading of the clock.
func (p *Policy) Start(tries *Tries) {
	if p.MaxElapsed > 0 {
		tries.first = decogen.Now()
	}
}

// Again waits after a failed attempt, and reports whether to make another. If
// not, it leaves in *err what to return.
func (p *Policy) Again(ctx context.Context, method string, tries *Tries, err *error) bool {
	if decogen.Fault(*err) == nil {
		return false
	}
	ctx = decogen.Context(ctx)
	if tries.failed++; tries.failed == 1 && p.MaxElapsed == 0 {
		tries.first = decogen.Now()
	}
	if permanent(err) || p.Retryable != nil && !p.Retryable(*err) || ended(ctx, err) || tries.failed >= cmp.Or(p.Attempts, 3) {
		return false
	}
	wait := p.next(tries, *err)
	if wait == backoff.Stop {
		return false
	}
	if deadline, ok := ctx.Deadline(); ok && wait >= time.Until(deadline) {
		because(err, context.DeadlineExceeded)
		return false
	}
	if limit := cmp.Or(p.MaxElapsed, backoff.DefaultMaxElapsedTime); limit > 0 && wait > limit-(decogen.Now()-tries.first) {
		return false
	}

	if p.OnRetry != nil {
		p.OnRetry(ctx, method, tries.failed, *err, wait)
	}
	timer := time.NewTimer(wait)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
	return !ended(ctx, err)
}

// next returns the wait after err, or backoff.Stop.
func (p *Policy) next(tries *Tries, err error) time.Duration {
	if tries.waits == nil {
		if p.BackOff != nil {
			tries.waits = p.BackOff()
		} else {
			tries.waits = backoff.NewExponentialBackOff()
		}
		tries.waits.Reset()
	}
	wait := tries.waits.NextBackOff()
	if asked, ok := retryAfter(err); ok && wait != backoff.Stop {
		tries.waits.Reset()
		return max(asked, 0)
	}
	return wait
}

// ended reports whether ctx has ended, and if so adds why to *err.
func ended(ctx context.Context, err *error) bool {
	if ctx.Err() == nil {
		return false
	}
	because(err, context.Cause(ctx))
	because(err, ctx.Err())
	return true
}

func because(err *error, why error) {
	if !errors.Is(*err, why) {
		*err = decogen.NotRetried(*err, why)
	}
}
