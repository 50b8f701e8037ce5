package deco

import (
	"context"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// Retry repeats a call that fails, with exponential back-off. A failed call may still have had
// its effect, so only the methods that are safe to repeat are. The command "decogen explain" says
// which those are.
type Retry struct {
	// Attempts is the most calls to make, the first included. The default is 3.
	Attempts int
	// BackOff returns the waits for one call. The default is backoff's ExponentialBackOff, with
	// a first wait of about 50 ms, or 500 ms before edition 3.
	BackOff func() BackOff
	// Retryable picks the errors to retry, and is required: [Transient], [AnyError] or a function
	// of your own. No default is right, since retrying everything makes each "not found" slow,
	// and retrying too little looks broken.
	Retryable func(error) bool
	// OnRetry, if set, hears of each failed attempt before the wait that follows it.
	OnRetry func(ctx context.Context, method string, attempt int, err error, wait time.Duration)
	// MaxElapsed is the time after which no wait may end. The default is 15 minutes from the
	// first failure. A negative one lifts the limit.
	MaxElapsed time.Duration
	// InTransaction, if set, says which contexts are inside a transaction, in place of decogen's own rule.
	InTransaction func(context.Context) bool
	// SkipRetried does not repeat a failure that a retry further down, on any interface, has
	// given up on. Set it if a service and the store that it calls get the same layer, or three
	// attempts become nine.
	SkipRetried bool
}

// IsLayer makes a Retry a [Layer].
func (Retry) IsLayer() {}

// A BackOff gives the waits between the attempts of one call. The types of
// github.com/cenkalti/backoff satisfy it.
type BackOff interface {
	// NextBackOff returns the next wait, or -1, which is backoff.Stop, to give up.
	NextBackOff() time.Duration
	// Reset starts the waits again.
	Reset()
}

// AnyError is a Retryable that accepts every error.
func AnyError(err error) bool { return err != nil }

// Transient is a Retryable that accepts an error which says, itself or in what it wraps or
// joins, that a later try may succeed:
//
//   - a deadline, or an error whose Timeout method returns true;
//   - a connection that is refused, reset or broken, io.ErrUnexpectedEOF and driver.ErrBadConn;
//   - an SQLState of class 08, or 40001, 40P01, 53300 or 57P01;
//   - a GRPCStatus of Unavailable, DeadlineExceeded, ResourceExhausted or Aborted;
//   - a StatusCode or HTTPStatusCode of 429, 502, 503 or 504;
//   - an error that asks for a wait, as backoff.RetryAfter does.
//
// It rejects all else, a cancellation and a nil pointer included.
func Transient(err error) bool { return calls.IsTransient(err) }
