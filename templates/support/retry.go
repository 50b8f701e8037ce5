//go:build ignore

package support

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cenkalti/backoff/v5"
)

// decogenRetry holds the options of a retry decorator.
type decogenRetry struct {
	Attempts  int
	BackOff   func() backoff.BackOff
	Retryable func(error) bool
	OnRetry   func(ctx context.Context, method string, attempt int, err error, wait time.Duration)
}

// decogenTries is the state of one call. It costs nothing until a failure.
type decogenTries struct {
	failed int
	waits  backoff.BackOff
}

// again waits after a failed attempt, and reports whether to make another. If
// not, it leaves in *err what to return.
func (r *decogenRetry) again(ctx context.Context, method string, tries *decogenTries, err *error) bool {
	ctx = decogenContext(ctx)
	tries.failed++
	var permanent *backoff.PermanentError
	if errors.As(*err, &permanent) {
		if *err == error(permanent) && permanent.Err != nil { //nolint:errorlint // what wraps the mark is worth keeping
			*err = permanent.Err
		}
		return false
	}
	if r.Retryable != nil && !r.Retryable(*err) || decogenEnded(ctx, err) || tries.failed >= cmp.Or(r.Attempts, 3) {
		return false
	}

	if tries.waits == nil {
		if r.BackOff != nil {
			tries.waits = r.BackOff()
		} else {
			tries.waits = backoff.NewExponentialBackOff()
		}
		tries.waits.Reset()
	}
	wait := tries.waits.NextBackOff()
	if wait == backoff.Stop {
		return false
	}
	var after *backoff.RetryAfterError
	if errors.As(*err, &after) {
		wait = after.Duration
		tries.waits.Reset()
	}
	if r.OnRetry != nil {
		r.OnRetry(ctx, method, tries.failed, *err, wait)
	}
	timer := time.NewTimer(wait)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
	return !decogenEnded(ctx, err)
}

// decogenEnded reports whether ctx has ended, and if so adds why to *err.
func decogenEnded(ctx context.Context, err *error) bool {
	if ctx.Err() == nil {
		return false
	}
	for _, cause := range []error{context.Cause(ctx), ctx.Err()} {
		if !errors.Is(*err, cause) {
			*err = fmt.Errorf("%w; not retried: %w", *err, cause)
		}
	}
	return true
}
