package kinds_test

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/sony/gobreaker/v2"

	"github.com/decogen/decogen/integration/internal/decogen"
	. "github.com/decogen/decogen/integration/kinds"
)

// This file tests the rules by which one layer acts on what another did.

func TestARetryGoesToAnotherMemberOfAPool(t *testing.T) {
	for _, exclusive := range []bool{false, true} {
		bubble(t, fmt.Sprint("many callers, exclusive ", exclusive), func(t *testing.T) {
			dead, alsoDead := stockThatFails(always), stockThatFails(always)
			pool := StockWithPool{Others: []Stock{dead, alsoDead, stockThatTakes(time.Millisecond)}, Exclusive: exclusive} // dead is listed twice
			stack := ChainStock(dead, retryStock, StockWithTimeout{Timeout: time.Hour}.Wrap, pool.Wrap)
			var failed atomic.Int64
			together(200, func(i int) {
				time.Sleep(time.Duration(i) * 7 * time.Millisecond)
				if errOf(stack.Count(t.Context())) != nil {
					failed.Add(1)
				}
			})
			check(t, "calls that never reached the live member", failed.Load(), 0)
		})
	}
	bubble(t, "more attempts than members", func(t *testing.T) {
		a, b := stockThatFails(always), stockThatFails(always)
		stack := ChainStock(a, StockWithRetry{Attempts: 6}.Wrap, StockWithPool{Others: []Stock{b}}.Wrap)
		together(5, func(int) { is(t, errOf(stack.Count(t.Context())), errBroken) })
		check(t, "attempts on the first member", a.calls.Load(), 15)
		check(t, "attempts on the second member", b.calls.Load(), 15)
	})
	bubble(t, "but does not wait for one that its own caller holds", func(t *testing.T) {
		for name, hold := range map[string]func(Archive, func() error) error{
			"Each": func(a Archive, get func() error) error {
				return a.Each(t.Context(), func(string) error { return get() })
			},
			"Walk": func(a Archive, get func() error) error {
				return a.Walk(t.Context(), visitorFunc(func(string) error { return get() }))
			},
			"InTx": func(a Archive, get func() error) error {
				return a.InTx(t.Context(), func(Archive) error { return get() })
			},
		} {
			a := ChainArchive(archive{}, ArchiveWithRetry{Attempts: 9}.Wrap, ArchiveWithPool{Others: []Archive{flakyArchive{stock: stockThatFails(1)}}, Exclusive: true}.Wrap)
			check(t, "the error of "+name, hold(a, func() error { return errOf(a.Get(t.Context(), "1")) }), nil)
		}
	})
	bubble(t, "one member", func(t *testing.T) {
		is(t, errOf(ChainStock(stockThatFails(2), retryStock, StockWithPool{Exclusive: true}.Wrap).Count(t.Context())), nil)
	})
	bubble(t, "in edition 1", func(t *testing.T) {
		store := ChainStore(failing(errBroken), StoreWithRetry{Attempts: 2}.Wrap, StoreWithPool{Others: []Store{&fake{}}}.Wrap)
		together(50, func(int) { is(t, errOf(store.Get(t.Context(), "1")), nil) })
	})
}

// A flakyArchive's Get fails when its stock does.
type flakyArchive struct {
	archive
	stock *stock
}

func (a flakyArchive) Get(ctx context.Context, _ string) (string, error) {
	return "", errOf(a.stock.Count(ctx))
}

func TestARefusalEndsTheRetries(t *testing.T) {
	for name, guard := range map[string]func() stockLayer{
		"breaker":   func() stockLayer { return StockWithBreaker{Breaker: openCircuit()}.Wrap },
		"ratelimit": func() stockLayer { return StockWithRateLimit{Limiter: refusingLimiter}.Wrap },
		"bulkhead":  func() stockLayer { return StockWithBulkhead{Slots: takenSlots(), MaxWait: -1}.Wrap },
	} {
		timeOf := func(t *testing.T, stack Stock) time.Duration {
			start := time.Now()
			_, _ = stack.Count(t.Context())
			return time.Since(start)
		}
		bubble(t, name, func(t *testing.T) {
			check(t, "time in the same stack", timeOf(t, ChainStock(&stock{}, retryStock, guard())), 0)
			check(t, "time with a pool of one between", timeOf(t, ChainStock(&stock{}, retryStock, StockWithPool{}.Wrap, guard())), 0)
			check(t, "time with a pool below the guard", timeOf(t, ChainStock(&stock{}, retryStock, guard(), StockWithPool{Others: []Stock{&stock{}}}.Wrap)), 0)
			check(t, "time in another stack", timeOf(t, retryStock(opaqueStock{guard()(&stock{})})), 2*time.Second)

			is(t, errOf(ChainStock(&stock{}, retryStock, StockWithPool{Others: []Stock{&stock{}}}.Wrap, guard()).Count(t.Context())), nil)
			is(t, errOf(ChainStock(&stock{}, retryStock, StockWithFallback{Fallback: stockThatFails(1)}.Wrap, guard()).Count(t.Context())), nil)
		})
	}
	bubble(t, "the error has the last real failure", func(t *testing.T) {
		_, err := ChainStock(stockThatFails(always), StockWithRetry{Attempts: 9}.Wrap, StockWithBreaker{Breaker: twoStrikes()}.Wrap).Count(t.Context())
		is(t, err, gobreaker.ErrOpenState, errBroken)
		check(t, "text", err.Error(), "circuit breaker is open; an earlier attempt failed: broken")
	})
	bubble(t, "a refusal alone is not wrapped", func(t *testing.T) {
		check(t, "error", errOf(ChainStock(&stock{}, retryStock, StockWithBreaker{Breaker: openCircuit()}.Wrap).Count(t.Context())), gobreaker.ErrOpenState)
	})
	bubble(t, "edition 1 goes on, even while a log listens", func(t *testing.T) {
		var log detailedLog
		_, _ = ChainStore(&fake{}, StoreWithLog{Logger: log.logger(), Details: true}.Wrap, StoreWithRetry{SkipRetried: true}.Wrap,
			StoreWithBreaker{Breaker: openCircuit()}.Wrap).Get(t.Context(), "1")
		equal(t, log.records(t), []details{{Attempts: 3, Refused: "breaker"}})
	})
}

// errorList cannot be compared with ==.
type errorList []string

func (e errorList) Error() string { return e[0] }

func TestSkipRetried(t *testing.T) {
	// above is a Stock that is implemented by a call to a Store, and has a retry of its own.
	above := func(options StockWithRetry, below Store, convert func(error) error) Stock {
		options.SkipRetried = true
		return options.Wrap(&stock{answer: func(ctx context.Context, _ int64) error { return convert(errOf(below.Get(ctx, "1"))) }})
	}
	wrap := func(err error) error { return fmt.Errorf("stock: %w", err) }
	never, anything := func(error) bool { return false }, func(error) bool { return true }
	for _, c := range []struct {
		name    string
		failure error
		below   StoreWithRetry
		above   StockWithRetry
		convert func(error) error
		calls   int64
	}{
		{name: "a failure that was given up on", failure: errBroken, convert: wrap, calls: 3},
		{name: "a permanent failure", failure: backoff.Permanent(errBroken), convert: wrap, calls: 1},
		{name: "a failure that cannot be compared", failure: errorList{"broken"}, convert: wrap, calls: 3},
		{name: "a failure among others", failure: errBroken, convert: func(err error) error { return errors.Join(errVeto, err) }, calls: 3},
		{name: "another failure than the one given up on", failure: errBroken, convert: func(error) error { return errVeto }, calls: 9},
		{name: "a failure that Retryable declined", failure: errBroken, below: StoreWithRetry{Retryable: never}, convert: wrap, calls: 1},
		{name: "one that the retry above asks for", failure: errBroken, below: StoreWithRetry{Retryable: never}, above: StockWithRetry{Retryable: anything}, convert: wrap, calls: 3},
	} {
		bubble(t, c.name, func(t *testing.T) {
			base := failing(c.failure)
			_, _ = above(c.above, c.below.Wrap(base), c.convert).Count(t.Context())
			check(t, "calls of the backend", base.calls.Load(), c.calls)
		})
	}
	bubble(t, "three layers, of which one is a function", func(t *testing.T) {
		base := failing(errBroken)
		middle := above(StockWithRetry{}, StoreWithRetry{}.Wrap(base), func(err error) error { return err })
		_, err := LookupWithRetry{SkipRetried: true}.Wrap(middle.Get)(t.Context(), "a")
		check(t, "error", err, errBroken)
		check(t, "calls of the backend", base.calls.Load(), 3)
	})
	bubble(t, "a fallback in between that fails too", func(t *testing.T) {
		base := stockThatFails(always)
		spare := &stock{answer: func(context.Context, int64) error { return errVeto }}
		_, _ = ChainStock(base, StockWithRetry{SkipRetried: true}.Wrap, StockWithFallback{Fallback: spare}.Wrap, retryStock).Count(t.Context())
		check(t, "calls of the backend", base.calls.Load(), 3)
	})
	bubble(t, "only the present attempt counts", func(t *testing.T) {
		below := StoreWithRetry{}.Wrap(failing(errBroken))
		base := &stock{answer: func(ctx context.Context, call int64) error {
			if call == 1 {
				_, _ = below.Get(ctx, "1")
				return errVeto
			}
			return errBroken
		}}
		_, _ = StockWithRetry{SkipRetried: true}.Wrap(base).Count(t.Context())
		check(t, "attempts", base.calls.Load(), 3)
	})
	bubble(t, "a failure in a result", func(t *testing.T) {
		base := &gateway{failures: always}
		_, _ = ChainGateway(base, GatewayWithRetry{SkipRetried: true}.Wrap, GatewayWithRetry{}.Wrap).GetReply(t.Context(), "busy")
		check(t, "calls of the backend", base.calls, 3)
	})
}

func TestFallbackIsNotForACallerWhoHasLeft(t *testing.T) {
	for name, c := range map[string]struct {
		ctx   func(*testing.T, time.Duration) context.Context
		after time.Duration
		calls int64
	}{
		"a cancellation":        {cancelledAfter, time.Second, 0},
		"the caller's deadline": {within, time.Second, 0},
		"a timeout below":       {within, time.Hour, 1},
	} {
		bubble(t, name, func(t *testing.T) {
			spare := &stock{}
			_, _ = ChainStock(stockThatTakes(time.Hour), StockWithFallback{Fallback: spare}.Wrap, StockWithTimeout{Timeout: time.Minute}.Wrap).Count(c.ctx(t, c.after))
			check(t, "calls of the fallback", spare.calls.Load(), c.calls)
		})
	}
	bubble(t, "edition 1 falls back all the same", func(t *testing.T) {
		is(t, errOf(StoreWithFallback{Fallback: &fake{}}.Wrap(hanging()).Get(within(t, time.Second), "1")), nil)
	})
}

func TestBreakerIgnoresCallersWhoGiveUp(t *testing.T) {
	hung := func() *stock { return stockThatTakes(time.Hour) }
	ownError := func() *stock { // as gRPC has
		return &stock{answer: func(ctx context.Context, _ int64) error { <-ctx.Done(); return errBroken }}
	}
	deaf := func() *stock {
		return &stock{answer: func(ctx context.Context, _ int64) error { time.Sleep(time.Hour); return ctx.Err() }}
	}
	minute := StockWithTimeout{Timeout: time.Minute}
	for _, c := range []struct {
		name     string
		base     func() *stock
		timeout  StockWithTimeout
		ctx      func(*testing.T, time.Duration) context.Context
		after    time.Duration
		failures uint32
	}{
		{"a cancellation", hung, StockWithTimeout{}, cancelledAfter, time.Second, 0},
		{"a cancellation with an error of its own", ownError, minute, cancelledAfter, time.Second, 0},
		{"a deadline before the timeout", hung, minute, within, time.Second, 0},
		{"a deadline before the method's own timeout", hung, StockWithTimeout{CountTimeout: time.Minute}, within, time.Second, 0},
		{"a deadline and no timeout", hung, StockWithTimeout{}, within, time.Second, 1},
		{"a deadline and another method's timeout", hung, StockWithTimeout{GetTimeout: time.Minute}, within, time.Second, 1},
		{"a deadline and a lifted timeout", hung, StockWithTimeout{Timeout: time.Minute, CountTimeout: -1}, within, time.Second, 1},
		{"the timeout", hung, minute, within, 2 * time.Minute, 1},
		{"the timeout, and then the deadline", deaf, minute, within, 2 * time.Minute, 1},
	} {
		bubble(t, c.name, func(t *testing.T) {
			circuit := twoStrikes()
			_, _ = ChainStock(c.base(), StockWithBreaker{Breaker: circuit}.Wrap, c.timeout.Wrap).Count(c.ctx(t, c.after))
			check(t, "failures", circuit.Counts().TotalFailures, c.failures)
			check(t, "successes", circuit.Counts().TotalSuccesses, 0)
		})
	}
	bubble(t, "a half-open circuit gets its answer", func(t *testing.T) {
		circuit := openCircuit()
		time.Sleep(2 * time.Minute)
		_, _ = StockWithBreaker{Breaker: circuit}.Wrap(hung()).Count(cancelledAfter(t, time.Second))
		time.Sleep(2 * time.Minute)
		is(t, errOf(StockWithBreaker{Breaker: circuit}.Wrap(&stock{}).Count(t.Context())), nil)
	})
	bubble(t, "edition 1 counts a cancellation", func(t *testing.T) {
		circuit := twoStrikes()
		_, _ = StoreWithBreaker{Breaker: circuit}.Wrap(hanging()).Get(cancelledAfter(t, time.Second), "1")
		check(t, "failures", circuit.Counts().TotalFailures, 1)
	})
}

func TestBreakerCountsARefusalOnlyFromAnotherStack(t *testing.T) {
	limit, full := StockWithRateLimit{Limiter: refusingLimiter}.Wrap, StockWithBulkhead{Slots: takenSlots(), MaxWait: -1}.Wrap
	failures := func(below Stock) uint32 {
		circuit := twoStrikes()
		_, _ = StockWithBreaker{Breaker: circuit}.Wrap(below).Count(t.Context())
		return circuit.Counts().TotalFailures
	}
	check(t, "failures for a ratelimit", failures(limit(&stock{})), 0)
	check(t, "failures for a bulkhead", failures(full(&stock{})), 0)
	patient := StockWithRateLimit{Limiter: limiterFunc(func(context.Context) error { return nil })}.Wrap
	check(t, "failures for the implementation's own ratelimit", failures(patient(opaqueStock{limit(&stock{})})), 1)

	circuit := twoStrikes()
	_, _ = ChainLookup(new(stock).Get, LookupWithBreaker{Breaker: circuit}.Wrap, LookupWithBulkhead{Slots: takenSlots(), MaxWait: -1}.Wrap)(t.Context(), "a")
	check(t, "failures for the bulkhead of a function", circuit.Counts().TotalFailures, 0)
}

// releasedLimiter and releasedBreaker do what code from before links does.
type (
	releasedLimiter struct{ Stock }
	releasedBreaker struct {
		Stock
		breaker *decogen.Breaker
	}
)

func (releasedLimiter) DecogenKind() string { return "ratelimit" }

func (releasedLimiter) Count(ctx context.Context) (int, error) {
	return 0, decogen.Refused(ctx, errVeto)
}

func (r releasedBreaker) Count(ctx context.Context) (n int, err error) {
	var call decogen.BreakerCall
	if err := call.Start(ctx, r.breaker); err != nil {
		return 0, err
	}
	defer call.End()
	if call.Limited() {
		ctx = call.Context(ctx)
	}
	n, err = r.Stock.Count(ctx)
	call.Returned(err)
	return n, err
}

func TestReleasedBreakersAndLimitersStillWorkWithEachOtherAndWithNewOnes(t *testing.T) {
	for _, limiter := range []Stock{releasedLimiter{}, StockWithRateLimit{Limiter: refusingLimiter}.Wrap(&stock{})} {
		circuit := twoStrikes()
		is(t, errOf(releasedBreaker{limiter, decogen.NewBreaker(circuit, StockLayers(limiter)...)}.Count(t.Context())), errVeto)
		is(t, errOf(StockWithBreaker{Breaker: circuit}.Wrap(limiter).Count(t.Context())), errVeto)
		check(t, fmt.Sprintf("failures for a %T", limiter), circuit.Counts().TotalFailures, 0)
	}
}
