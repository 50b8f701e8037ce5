package kinds_test

import (
	"context"
	"io"
	"testing"
	"time"

	"golang.org/x/sync/semaphore"

	. "github.com/decogen/decogen/integration/kinds"
)

type stockLayer = func(Stock) Stock

var retryStock = StockWithRetry{BackOff: everySecond}.Wrap

// twice is a layer that makes each call two times, and tells nobody.
var twice = StockWithIntercept{Func: func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
	_, _ = next(ctx)
	_, err := next(ctx)
	return err
}}.Wrap

// opaqueStock is a hand-written layer, and openStock is one that says what it wraps.
type (
	opaqueStock struct{ Stock }
	openStock   struct{ Stock }
)

func (s openStock) Unwrap() Stock { return s.Stock }

func TestDetailsSayWhatTheLayersBelowDid(t *testing.T) {
	limit := StockWithRateLimit{Limiter: slowLimiter}.Wrap
	refuseOnce := func() stockLayer {
		calls := stockThatFails(1)
		return StockWithRateLimit{Limiter: limiterFunc(func(ctx context.Context) error { return errOf(calls.Count(ctx)) })}.Wrap
	}
	for _, c := range []struct {
		name     string
		failures int64
		layers   func() []stockLayer
		want     details
	}{
		{"no layer", 0, func() []stockLayer { return nil }, details{}},
		{"one attempt", 0, func() []stockLayer { return []stockLayer{retryStock} }, details{Attempts: 1}},
		{"three attempts", always, func() []stockLayer { return []stockLayer{retryStock} }, details{Attempts: 3}},
		{"two retries count what reached the backend", 4, func() []stockLayer { return []stockLayer{retryStock, retryStock} }, details{Attempts: 5}},
		{"the waits of all attempts", 1, func() []stockLayer { return []stockLayer{retryStock, limit} }, details{Attempts: 2, Waited: waited(2 * time.Second)}},
		{"a hook that calls twice", 0, func() []stockLayer { return []stockLayer{twice, limit} }, details{Waited: waited(2 * time.Second)}},
		{"a free slot", 0, func() []stockLayer {
			return []stockLayer{StockWithBulkhead{Slots: semaphore.NewWeighted(1)}.Wrap}
		}, details{Waited: waited(0)}},
		{"a limiter and a full bulkhead", 0, func() []stockLayer {
			return []stockLayer{limit, StockWithBulkhead{Slots: takenSlots(), MaxWait: time.Minute}.Wrap}
		}, details{Waited: waited(61 * time.Second), Refused: "bulkhead"}},
		{"a circuit that opens", always, func() []stockLayer {
			return []stockLayer{retryStock, StockWithBreaker{Breaker: twoStrikes()}.Wrap}
		}, details{Attempts: 3, Refused: "breaker"}},
		{"a refusal that was not the last attempt's", 0, func() []stockLayer { return []stockLayer{twice, refuseOnce()} }, details{Waited: waited(0)}},
		{"a fallback after a refusal", 0, func() []stockLayer {
			return []stockLayer{StockWithFallback{Fallback: &stock{}}.Wrap, StockWithRateLimit{Limiter: refusingLimiter}.Wrap}
		}, details{Waited: waited(0), Refused: "ratelimit", Fallback: true}},
		{"the fallback's own stack is another", always, func() []stockLayer {
			return []stockLayer{StockWithFallback{Fallback: retryStock(stockThatFails(1))}.Wrap}
		}, details{Fallback: true}},
		{"a layer that cannot be unwrapped ends the stack", 1, func() []stockLayer {
			return []stockLayer{limit, func(next Stock) Stock { return opaqueStock{next} }, retryStock}
		}, details{Waited: waited(time.Second)}},
		{"a layer that can be unwrapped does not", 1, func() []stockLayer {
			return []stockLayer{func(next Stock) Stock { return openStock{next} }, retryStock}
		}, details{Attempts: 2}},
	} {
		bubble(t, c.name, func(t *testing.T) {
			var log detailedLog
			_, _ = log.Wrap(ChainStock(stockThatFails(c.failures), c.layers()...)).Count(t.Context())
			equal(t, log.records(t), []details{c.want})
		})
	}
}

func TestDetailsOfACache(t *testing.T) {
	bubble(t, "a miss, a shared call and a hit", func(t *testing.T) {
		var first, second, third detailedLog
		below := ChainStock(stockThatTakes(time.Minute), new(StockWithCache).Wrap, retryStock)
		together(3, func(i int) {
			time.Sleep([]time.Duration{0, time.Second, time.Hour}[i])
			is(t, errOf([]*detailedLog{&first, &second, &third}[i].Wrap(below).Get(t.Context(), "a")), nil)
		})
		equal(t, first.records(t), []details{{Cache: "miss", Attempts: 1}})
		equal(t, second.records(t), []details{{Cache: "shared"}})
		equal(t, third.records(t), []details{{Cache: "hit"}})
	})
	bubble(t, "a method that is not cached", func(t *testing.T) {
		var log detailedLog
		_, _ = ChainStock(&stock{}, log.Wrap, new(StockWithCache).Wrap).Count(t.Context())
		equal(t, log.records(t), []details{{}})
	})
	bubble(t, "a miss in one cache and a hit in the next", func(t *testing.T) {
		var log detailedLog
		lower := new(StockWithCache).Wrap(&stock{})
		_, _ = lower.Get(t.Context(), "a")
		_, _ = ChainStock(lower, log.Wrap, new(StockWithCache).Wrap).Get(t.Context(), "a")
		equal(t, log.records(t), []details{{Cache: "hit"}})
	})
}

func TestDetailsAreOfTheLayersBelowAlone(t *testing.T) {
	bubble(t, "a log on each side of retry", func(t *testing.T) {
		var outer, inner detailedLog
		_, _ = ChainStock(stockThatFails(1), outer.Wrap, retryStock, inner.Wrap, StockWithRateLimit{Limiter: slowLimiter}.Wrap).Count(t.Context())
		equal(t, outer.records(t), []details{{Attempts: 2, Waited: waited(2 * time.Second)}})
		equal(t, inner.records(t), []details{{Waited: waited(time.Second)}, {Waited: waited(time.Second)}})
	})
	bubble(t, "without the option", func(t *testing.T) {
		var with, without detailedLog
		_, _ = ChainStock(&stock{}, with.Wrap, StockWithLog{Logger: without.logger()}.Wrap, retryStock).Count(t.Context())
		equal(t, with.records(t), []details{{Attempts: 1}})
		equal(t, without.records(t), []details{{}})
	})
	bubble(t, "a panic", func(t *testing.T) {
		var log detailedLog
		panics := &stock{answer: func(context.Context, int64) error { panic("oh") }}
		_, _ = ChainStock(panics, StockWithRecover{}.Wrap, log.Wrap, retryStock).Count(t.Context())
		equal(t, log.records(t), []details{{Attempts: 1}})
	})
}

// The implementation is given the context that the layers report by.
func TestDetailsLeaveOutTheCallsOfTheImplementation(t *testing.T) {
	for name, pick := range map[string]func(top, middle Stock) Stock{
		"another stack":                func(_, _ Stock) Stock { return retryStock(stockThatFails(2)) },
		"the same stack, from the top": func(top, _ Stock) Stock { return top },
		"the same stack, from within":  func(_, middle Stock) Stock { return middle },
	} {
		bubble(t, name, func(t *testing.T) {
			var log detailedLog
			var top, middle Stock
			middle = retryStock(&stock{answer: func(ctx context.Context, call int64) error {
				if call == 1 {
					together(3, func(int) { _, _ = pick(top, middle).Count(ctx) })
					return nil
				}
				return errBroken
			}})
			top = log.Wrap(middle)
			is(t, errOf(top.Count(t.Context())), nil)
			records := log.records(t)
			equal(t, records[len(records)-1], details{Attempts: 1})
		})
	}
}

func TestDetailsOnASpan(t *testing.T) {
	bubble(t, "each key", func(t *testing.T) {
		spans, traces := recorded()
		_, _ = ChainStock(stockThatFails(always), StockWithOTel{TracerProvider: traces, Details: true}.Wrap, StockWithFallback{Fallback: &stock{}}.Wrap,
			retryStock, StockWithRateLimit{Limiter: slowLimiter}.Wrap, StockWithBreaker{Breaker: twoStrikes()}.Wrap).Count(t.Context())
		contains(t, encoded(spans.Ended()[0].Attributes()), "decogen.attempts=3", "decogen.waited=3", "decogen.refused=breaker", "decogen.fallback=true")
	})
	bubble(t, "without the option", func(t *testing.T) {
		spans, traces := recorded()
		_, _ = ChainStock(&stock{}, StockWithOTel{TracerProvider: traces}.Wrap, retryStock).Count(t.Context())
		lacks(t, encoded(spans.Ended()[0].Attributes()), "decogen.attempts")
	})
}

func TestDetailsPassThroughOptionalInterfaces(t *testing.T) {
	type closingShelf struct {
		Shelf
		io.Closer
	}
	for name, base := range map[string]func() Shelf{
		"that the base has":   func() Shelf { return closingShelf{Shelf: stockThatFails(1)} },
		"that the base lacks": func() Shelf { return stockThatFails(1) },
	} {
		bubble(t, name, func(t *testing.T) {
			var log detailedLog
			shelf := ChainShelf(base(), ShelfWithLog{Logger: log.logger(), Details: true}.Wrap, new(ShelfWithStats).Wrap, ShelfWithRetry{}.Wrap)
			is(t, errOf(shelf.Get(t.Context(), "a")), nil)
			equal(t, log.records(t), []details{{Attempts: 2}})
		})
	}
}

func TestAStackThatNeedsNoReportsPassesTheContextAsItIs(t *testing.T) {
	base := getter(func(ctx context.Context, _ string) (*User, error) {
		check(t, "the backend's context", ctx, t.Context())
		return ann, nil
	})
	store := ChainStore(base, StoreWithLog{Logger: new(detailedLog).logger()}.Wrap, StoreWithFallback{Fallback: base}.Wrap, StoreWithRetry{}.Wrap,
		StoreWithRateLimit{Limiter: limiterFunc(func(context.Context) error { return nil })}.Wrap, StoreWithBreaker{Breaker: twoStrikes()}.Wrap)
	is(t, errOf(store.Get(t.Context(), "1")), nil)
}
