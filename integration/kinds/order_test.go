package kinds_test

import (
	"context"
	"log/slog"
	"testing"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/kinds"
)

// swap checks a row of docs/stacking.md: what measure finds with the first of
// two layers outside, and with it inside.
func swap[T comparable](t *testing.T, name string, outside, inside T, measure func(t *testing.T, stack func(base Store, a, b func(Store) Store) Store) T) {
	t.Helper()
	bubble(t, name, func(t *testing.T) {
		equal(t, measure(t, func(base Store, a, b func(Store) Store) Store { return ChainStore(base, a, b) }), outside)
		equal(t, measure(t, func(base Store, a, b func(Store) Store) Store { return ChainStore(base, b, a) }), inside)
	})
}

type stacker = func(base Store, a, b func(Store) Store) Store

func TestStackingOrder(t *testing.T) {
	retry := StoreWithRetry{BackOff: everySecond}.Wrap

	swap(t, "log and retry: records", 1, 3, func(t *testing.T, stack stacker) int {
		var j journal
		_, _ = stack(failing(errBroken), StoreWithLog{Logger: j.logger(slog.LevelInfo)}.Wrap, retry).Get(t.Context(), "1")
		return len(j.entries(t))
	})
	swap(t, "guard and cache: a stranger is refused", true, false, func(t *testing.T, stack stacker) bool {
		guard := StoreWithHooks{BeforeGet: func(ctx context.Context, _ string) error {
			return map[bool]error{true: errVeto}[ctx.Value(tenant{}) == nil]
		}}
		store := stack(&fake{}, guard.Wrap, new(StoreWithCache).Wrap)
		is(t, errOf(store.Get(context.WithValue(t.Context(), tenant{}, "ann"), "1")), nil)
		return errOf(store.Get(t.Context(), "1")) != nil
	})
	swap(t, "timeout and retry: time taken", 5*time.Second, 17*time.Second, func(t *testing.T, stack stacker) time.Duration {
		start := time.Now()
		is(t, errOf(stack(hanging(), StoreWithTimeout{Timeout: 5 * time.Second}.Wrap, retry).Get(t.Context(), "1")), context.DeadlineExceeded)
		return time.Since(start)
	})
	swap(t, "breaker and retry: state after one call", gobreaker.StateClosed, gobreaker.StateOpen, func(t *testing.T, stack stacker) gobreaker.State {
		breaker := twoStrikes()
		_, _ = stack(failing(errBroken), StoreWithBreaker{Breaker: breaker}.Wrap, retry).Get(t.Context(), "1")
		return breaker.State()
	})
	swap(t, "rate limit and retry: tokens spent", 1, 3, func(t *testing.T, stack stacker) int {
		limiter := rate.NewLimiter(rate.Every(time.Hour), 10)
		_, _ = stack(failing(errBroken), StoreWithRateLimit{Limiter: limiter}.Wrap, retry).Get(t.Context(), "1")
		return 10 - int(limiter.Tokens())
	})
	swap(t, "stats and cache: calls counted", 2, 1, func(_ *testing.T, stack stacker) int64 {
		var stats StoreWithStats
		store := stack(&fake{}, stats.Wrap, new(StoreWithCache).Wrap)
		store.Len()
		store.Len()
		return stats.Snapshot()["Len"].Calls
	})
	swap(t, "recover and stats: panics counted", 1, 0, func(t *testing.T, stack stacker) int64 {
		var stats StoreWithStats
		is(t, errOf(stack(moody(), StoreWithRecover{}.Wrap, stats.Wrap).Get(t.Context(), "panic")), errBroken)
		return stats.Snapshot()["Get"].Panics
	})
	swap(t, "validate and retry: waits", 0, 2*time.Second, func(t *testing.T, stack stacker) time.Duration {
		start := time.Now()
		is(t, stack(&fake{}, StoreWithValidate{}.Wrap, retry).Put(t.Context(), &User{}), ErrInvalid)
		return time.Since(start)
	})
}
