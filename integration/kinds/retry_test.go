package kinds_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cenkalti/backoff/v5"
	backoff6 "github.com/cenkalti/backoff/v6"
	backoff7 "github.com/cenkalti/backoff/v7"

	. "github.com/decogen/decogen/integration/kinds"
)

func everySecond() backoff.BackOff { return backoff.NewConstantBackOff(time.Second) }

// bubble runs f on fake time. It also fails if f leaves a goroutine blocked.
func bubble(t *testing.T, name string, f func(t *testing.T)) {
	t.Helper()
	t.Run(name, func(t *testing.T) { synctest.Test(t, f) })
}

// hanging waits for its context.
func hanging() *fake {
	return getter(func(ctx context.Context, _ string) (*User, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	})
}

func TestRetry(t *testing.T) {
	bubble(t, "defaults", func(t *testing.T) {
		var waits []time.Duration
		base, start := failing(errBroken), time.Now()
		_, err := StoreWithRetry{OnRetry: func(_ context.Context, method string, attempt int, err error, wait time.Duration) {
			waits = append(waits, wait)
			equal(t, fmt.Sprint(method, attempt, err), fmt.Sprint("Store.Get", len(waits), errBroken))
		}}.Wrap(base).Get(t.Context(), "1")
		equal(t, err, errBroken)
		equal(t, base.calls.Load(), 3)
		equal(t, time.Since(start), waits[0]+waits[1])
		equal(t, waits[0] >= 250*time.Millisecond && waits[1] <= 1126*time.Millisecond, true)
	})
	bubble(t, "success after a failure", func(t *testing.T) {
		base := &fake{}
		base.get = func(context.Context, string) (*User, error) {
			return ann, map[int64]error{1: errBroken}[base.calls.Load()]
		}
		is(t, errOf(StoreWithRetry{}.Wrap(base).Get(t.Context(), "1")), nil)
		equal(t, base.calls.Load(), 2)
	})
	for name, c := range map[string]struct {
		options StoreWithRetry
		err     error
		calls   int64
		took    time.Duration
	}{
		"attempts":    {StoreWithRetry{Attempts: 5, BackOff: everySecond}, errBroken, 5, 4 * time.Second},
		"permanent":   {StoreWithRetry{}, backoff.Permanent(errBroken), 1, 0},
		"retry after": {StoreWithRetry{}, errors.Join(errBroken, backoff.RetryAfter(30)), 3, time.Minute},
		"retryable":   {StoreWithRetry{Retryable: func(error) bool { return false }}, errBroken, 1, 0},
		"stop":        {StoreWithRetry{BackOff: func() backoff.BackOff { return &backoff.StopBackOff{} }}, errBroken, 1, 0},
	} {
		bubble(t, name, func(t *testing.T) {
			base, start := failing(c.err), time.Now()
			is(t, errOf(c.options.Wrap(base).Get(t.Context(), "1")), errBroken)
			equal(t, base.calls.Load(), c.calls)
			equal(t, time.Since(start), c.took)
		})
	}
	bubble(t, "the caller's context ends", func(t *testing.T) {
		ctx, cancel := context.WithCancelCause(t.Context())
		time.AfterFunc(1500*time.Millisecond, func() { cancel(errVeto) })
		base, start := failing(errBroken), time.Now()
		is(t, errOf(StoreWithRetry{Attempts: 9, BackOff: everySecond}.Wrap(base).Get(ctx, "1")), errBroken, context.Canceled, errVeto)
		equal(t, time.Since(start), 1500*time.Millisecond)
		equal(t, base.calls.Load(), 2)
	})
	bubble(t, "a concrete error", func(t *testing.T) {
		base := &fake{}
		_, fault := StoreWithRetry{}.Wrap(base).Check(-1)
		equal(t, fault != nil && base.calls.Load() == 3, true)
	})
}

// streams fails every call, and notes its context.
type streams struct {
	calls int
	ctx   context.Context
}

func (s *streams) note(ctx context.Context) error {
	s.calls, s.ctx = s.calls+1, ctx
	return errBroken
}

func (s *streams) Upload(ctx context.Context, _ *Upload) error       { return s.note(ctx) }
func (s *streams) Drain(ctx context.Context, _ iter.Seq[int]) error  { return s.note(ctx) }
func (s *streams) Send(ctx context.Context, _ ...any) error          { return s.note(ctx) }
func (s *streams) Post(ctx context.Context, _ Form) error            { return s.note(ctx) }
func (s *streams) Charge(ctx context.Context, _ []Query) error       { return s.note(ctx) }
func (s *streams) Fetch(ctx context.Context) (*http.Response, error) { return nil, s.note(ctx) }
func (s *streams) Watch(ctx context.Context) (<-chan int, error)     { return nil, s.note(ctx) }

func TestUsedUpArgumentsAreNotSentTwice(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx := t.Context()
		for _, c := range []struct {
			call  func(Streams) error
			calls int
		}{
			{func(s Streams) error { return s.Upload(ctx, &Upload{}) }, 1},
			{func(s Streams) error { return s.Drain(ctx, nil) }, 1},
			{func(s Streams) error { return s.Send(ctx, 1, &Upload{Body: strings.NewReader("x")}) }, 1},
			{func(s Streams) error { return s.Send(ctx, 1, "x") }, 6},
			{func(s Streams) error { return s.Post(ctx, Form{Parts: map[string]any{"file": strings.NewReader("x")}}) }, 1},
			{func(s Streams) error { return s.Post(ctx, Form{Parts: map[string]any{"name": "x"}}) }, 6},
			{func(s Streams) error { return s.Charge(ctx, nil) }, 2}, // //decogen:skip retry
		} {
			base := &streams{}
			is(t, c.call(ChainStreams(base, StreamsWithRetry{}.Wrap, StreamsWithFallback{Fallback: base}.Wrap)), errBroken)
			equal(t, base.calls, c.calls)
		}
	})
}

func TestTimeout(t *testing.T) {
	for want, options := range map[time.Duration]StoreWithTimeout{
		time.Second: {Timeout: time.Second},
		time.Minute: {Timeout: time.Second, GetTimeout: time.Minute},
		time.Hour:   {Timeout: time.Second, GetTimeout: -1},
	} {
		bubble(t, want.String(), func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
			defer cancel()
			start := time.Now()
			is(t, errOf(options.Wrap(hanging()).Get(ctx, "1")), context.DeadlineExceeded)
			equal(t, time.Since(start), want)
		})
	}
	bubble(t, "results that live on", func(t *testing.T) {
		base := &streams{}
		s := StreamsWithTimeout{Timeout: time.Second}.Wrap(base)
		_, _ = s.Fetch(t.Context())
		is(t, base.ctx.Err(), nil)
		_, _ = s.Watch(t.Context())
		is(t, base.ctx.Err(), nil)
		_ = s.Upload(t.Context(), nil)
		is(t, base.ctx.Err(), context.Canceled) // its timer is released
	})
}

func TestFallback(t *testing.T) {
	spare := &fake{}
	is(t, errOf(StoreWithFallback{Fallback: spare}.Wrap(&fake{}).Get(t.Context(), "1")), nil)
	equal(t, spare.calls.Load(), 0)
	user, err := StoreWithFallback{Fallback: spare}.Wrap(failing(errBroken)).Get(t.Context(), "1")
	equal(t, user == ann && err == nil, true)
	is(t, errOf(StoreWithFallback{Fallback: failing(errVeto)}.Wrap(failing(errBroken)).Get(t.Context(), "1")), errBroken, errVeto)
	equal(t, errOf(StoreWithFallback{Fallback: spare, When: func(error) bool { return false }}.Wrap(failing(errBroken)).Get(t.Context(), "1")), errBroken)
}

func TestRetryStartsNoWaitThatItCannotFinish(t *testing.T) {
	bubble(t, "a deadline", func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 1500*time.Millisecond)
		defer cancel()
		start := time.Now()
		is(t, errOf(StoreWithRetry{Attempts: 9, BackOff: everySecond}.Wrap(failing(errBroken)).Get(ctx, "1")), errBroken, context.DeadlineExceeded)
		equal(t, time.Since(start), time.Second)
	})
	for want, c := range map[time.Duration]struct {
		limit time.Duration
		err   error
	}{
		2 * time.Second: {2500 * time.Millisecond, errBroken},
		0:               {0, backoff.RetryAfter(3600)},
		8 * time.Hour:   {-1, backoff.RetryAfter(3600)},
	} {
		bubble(t, "MaxElapsed "+c.limit.String(), func(t *testing.T) {
			start := time.Now()
			equal(t, errOf(StoreWithRetry{Attempts: 9, BackOff: everySecond, MaxElapsed: c.limit}.Wrap(failing(c.err)).Get(t.Context(), "1")), c.err)
			equal(t, time.Since(start), want)
		})
	}
}

func TestRetryHonoursLaterMajorsOfBackoff(t *testing.T) {
	for i, c := range []struct {
		err  error
		took time.Duration
	}{
		{backoff6.Permanent(errBroken), 0},
		{fmt.Errorf("get: %w", backoff7.Permanent(errBroken)), 0},
		{errors.Join(errBroken, &backoff6.RetryAfterError{Duration: time.Minute}), 2 * time.Minute},
		{errors.Join(errBroken, &backoff7.RetryAfterError{Duration: time.Minute}), 2 * time.Minute},
	} {
		bubble(t, fmt.Sprint(i), func(t *testing.T) {
			start := time.Now()
			is(t, errOf(StoreWithRetry{}.Wrap(failing(c.err)).Get(t.Context(), "1")), errBroken)
			equal(t, time.Since(start), c.took)
		})
	}
}

// rolledBack is an error that says that its transaction has had no effect.
type rolledBack struct{ error }

func (rolledBack) SQLState() string { return "40001" }

// jobs fails every call with io.EOF. Each visits from its second call on.
type jobs struct{ calls int }

func (j *jobs) Close() error                                           { j.calls++; return io.EOF }
func (j *jobs) Shutdown(context.Context) error                         { return j.Close() }
func (j *jobs) Run(context.Context, int, *User, ...func(*Query)) error { return j.Close() }
func (j *jobs) InTx(_ context.Context, fn func(Jobs) error) error      { return cmp.Or(fn(j), j.Close()) }

func (j *jobs) Each(_ context.Context, visit func(string) error) error {
	if j.calls > 0 {
		_ = visit("a")
	}
	return j.Close()
}

func TestWhatIsRetried(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx := t.Context()
		for name, c := range map[string]struct {
			call  func(Jobs) error
			calls int
		}{
			"options":       {func(j Jobs) error { return j.Run(ctx, 1, nil, func(*Query) {}) }, 3},
			"a transaction": {func(j Jobs) error { return j.InTx(ctx, func(Jobs) error { return io.EOF }) }, 3},
			"a lost commit": {func(j Jobs) error { return j.InTx(ctx, func(Jobs) error { return nil }) }, 1},
			"a visitor":     {func(j Jobs) error { return j.Each(ctx, func(string) error { return nil }) }, 2},
			"an end":        {Jobs.Close, 1},
			"a forced end":  {func(j Jobs) error { return j.Shutdown(ctx) }, 3},
		} {
			base := &jobs{}
			is(t, c.call(JobsWithRetry{}.Wrap(base)), io.EOF)
			equal(t, fmt.Sprint(name, base.calls), fmt.Sprint(name, c.calls))
		}
	})
}
