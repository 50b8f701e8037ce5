//go:build ignore

// Package decoretry serves the retry kind.
package decoretry

import (
	"cmp"
	"context"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/decogen/decogen/support/decogen"
)

// A Retry decides, for one decorator, whether and when a failed call is made again.
type Retry struct {
	options        Options
	link           *decogen.Link
	stopsAtRefusal bool
	// overrulesOthers is set if Retryable is the user's own function. It is then asked about a
	// failure that the Retryable of a retry further down has declined.
	overrulesOthers bool
}

// Tries is the state of one call. It costs nothing until a failure.
type Tries struct {
	decogen.Report
	// InTransaction is set for a call inside a transaction, which is made once: only a whole
	// transaction is repeated.
	InTransaction bool
	// StopsAtRefusal ends the retries when a layer below refuses an attempt.
	//
	// Deprecated: Use that of Setup.
	StopsAtRefusal bool
	// Commit is set for a begin that runs its transaction in a callback.
	Commit *decogen.Commit

	first    time.Duration // when MaxElapsed began to run
	failures *failures     // nil until the first
}

// failures is the state of a call that has failed.
type failures struct {
	count    int
	last     error
	lastReal error // the last that was no refusal, if the retries stop at one
	waits    backoff.BackOff
	wait     time.Duration // before the next attempt
}

// NeedsBegin reports whether the call has a use for Begin. Most have none: the default MaxElapsed
// runs from the first failure, which spares a success the reading of the clock.
func (r *Retry) NeedsBegin(tries *Tries) bool {
	return !tries.InTransaction && (r.link.Active() || r.options.MaxElapsed > 0)
}

// BeginClock is Begin for a method that cannot pass a context down.
func (r *Retry) BeginClock(tries *Tries) {
	if r.options.MaxElapsed > 0 {
		tries.first = decogen.Now()
	}
}

// Begin starts the clock of a call and opens its Report, whose Close must be deferred. It returns
// the context to pass down.
func (r *Retry) Begin(ctx context.Context, method string, tries *Tries) context.Context {
	r.BeginClock(tries)
	if !r.link.Active() {
		return ctx
	}
	tries.Note(decogen.Retried)
	report := &tries.Report // released output has an Open of its own on Tries
	return report.Open(ctx, r.link, method)
}

// Again is Decide and then Wait, for a method whose results need no closing. If there is to
// be no further attempt, it leaves in *err what to return.
func (r *Retry) Again(ctx context.Context, method string, tries *Tries, err *error) bool {
	if !r.Decide(ctx, method, tries, *err, err) {
		return false
	}
	if cutShort := tries.Wait(ctx); cutShort != nil {
		*err = cutShort
		return false
	}
	return true
}

// Decide reports whether to make another attempt after one that has ended in failure. If not,
// it may add the reason to *err, the method's own error. That is nil, or points to nil, if
// the failure is in a result, which the caller then gets just as it is.
func (r *Retry) Decide(ctx context.Context, method string, tries *Tries, failure error, err *error) bool {
	if tries.InTransaction || decogen.Fault(failure) == nil {
		return false
	}
	ctx = decogen.Context(ctx)
	if tries.failures == nil {
		if tries.failures = new(failures); r.options.MaxElapsed == 0 {
			tries.first = decogen.Now()
		}
	}
	f, below := tries.failures, tries.Below()
	f.count, f.last = f.count+1, failure
	refused := r.stopsAtRefusal && below.Has(decogen.WasRefused)
	if !refused {
		f.lastReal = failure
	}

	verdict := r.judge(ctx, tries, refused && !below.HasAlternative)
	if verdict == again {
		if r.options.OnRetry != nil {
			r.options.OnRetry(ctx, method, f.count, f.last, f.wait)
		}
		return true
	}
	if refused && f.lastReal != nil {
		f.last = decogen.RefusedAfter(f.last, f.lastReal)
	}
	inResult := err == nil || *err == nil
	if !inResult {
		*err, failure = f.last, f.last
	}
	// A retry above may have more time, and loses nothing if this one has not repeated the call.
	if verdict != outOfTime || f.count > 1 {
		decogen.GiveUp(ctx, &tries.Report, failure, inResult, verdict == declined)
	}
	return false
}

// A verdict says whether to make another attempt, or why not.
type verdict int

const (
	again     verdict = iota
	giveUp            // the failure is permanent, or the attempts or MaxElapsed are used up
	declined          // by Retryable, or for want of one
	outOfTime         // the context has ended, or will before the wait does
)

// judge decides on the last failure, and sets the wait that follows it. doomed says that the
// next attempt would be refused as this one was.
func (r *Retry) judge(ctx context.Context, tries *Tries, doomed bool) verdict {
	f, attempts := tries.failures, cmp.Or(r.options.Attempts, 3)
	var isPermanent bool
	switch f.last, isPermanent = decogen.Permanent(f.last); {
	case tries.Commit.InDoubt(f.last):
		f.last = decogen.MarkInDoubt(f.last)
		return giveUp
	case isPermanent:
		return giveUp
	case decogen.WasGivenUp(&tries.Report, f.last, !r.overrulesOthers):
		return giveUp
	case tries.Commit.Bars(f.last, r.options.Retryable):
		return declined
	case r.options.Retryable != nil && !decogen.Accepts(r.options.Retryable, f.last):
		return declined
	case ended(ctx, &f.last) && f.count < attempts:
		return outOfTime
	case doomed, f.count >= attempts:
		return giveUp
	}
	if f.wait = r.next(f); f.wait == backoff.Stop {
		return giveUp
	}
	if deadline, ok := ctx.Deadline(); ok && f.wait >= time.Until(deadline) {
		because(&f.last, context.DeadlineExceeded)
		return outOfTime
	}
	limit := cmp.Or(r.options.MaxElapsed, backoff.DefaultMaxElapsedTime)
	if limit > 0 && f.wait > limit-(decogen.Now()-tries.first) {
		return giveUp
	}
	return again
}

// next returns the wait after the last failure, or backoff.Stop.
func (r *Retry) next(f *failures) time.Duration {
	if f.waits == nil {
		if r.options.BackOff != nil {
			f.waits = r.options.BackOff()
		} else {
			f.waits = backoff.NewExponentialBackOff()
		}
		f.waits.Reset()
	}
	wait := f.waits.NextBackOff()
	if asked, ok := decogen.AskedWait(f.last); ok && wait != backoff.Stop {
		f.waits.Reset()
		return max(asked, 0)
	}
	return wait
}

// Wait waits before the attempt that Decide has allowed. If ctx ends first, it returns an
// error that matches both the last failure and the context's error.
func (t *Tries) Wait(ctx context.Context) error {
	ctx, f := decogen.Context(ctx), t.failures
	timer := time.NewTimer(f.wait)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
	if !ended(ctx, &f.last) {
		t.Repeat()
		t.Commit.Reset()
		return nil
	}
	if f.count > 1 {
		decogen.GiveUp(ctx, &t.Report, f.last, false, false)
	}
	return f.last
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
	if !decogen.IsError(*err, why) {
		*err = decogen.NotRetried(*err, why)
	}
}
