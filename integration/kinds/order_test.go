package kinds_test

import (
	"context"
	"log/slog"
	"testing"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/kinds"
)

// swap checks a row of docs/stacks.md: what measure finds with the first of
// two layers outside, and with it inside.
func swap[T comparable](t *testing.T, name string, outside, inside T, measure func(t *testing.T, stack stacker) T) {
	t.Helper()
	bubble(t, name, func(t *testing.T) {
		check(t, "outside", measure(t, func(base Store, a, b func(Store) Store) Store { return ChainStore(base, a, b) }), outside)
		check(t, "inside", measure(t, func(base Store, a, b func(Store) Store) Store { return ChainStore(base, b, a) }), inside)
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
			if ctx.Value(tenant{}) == nil {
				return errVeto
			}
			return nil
		}}
		store := stack(&fake{}, guard.Wrap, new(StoreWithCache).Wrap)
		is(t, errOf(store.Get(context.WithValue(t.Context(), tenant{}, "ann"), "1")), nil)
		return errOf(store.Get(t.Context(), "1")) != nil
	})
	swap(t, "fallback and cache: the stand-in's answer is kept", false, true, func(t *testing.T, stack stacker) bool {
		standIn, down := &User{Name: "Stand-in"}, true
		base := getter(func(context.Context, string) (*User, error) {
			if down {
				return nil, errBroken
			}
			return ann, nil
		})
		fallback := StoreWithFallback{Fallback: getter(func(context.Context, string) (*User, error) { return standIn, nil })}
		store := stack(base, fallback.Wrap, new(StoreWithCache).Wrap)
		is(t, errOf(store.Get(t.Context(), "1")), nil)
		down = false
		user, _ := store.Get(t.Context(), "1")
		return user == standIn
	})
	swap(t, "fallback and retry: attempts before the fallback answers", 3, 1, func(t *testing.T, stack stacker) int64 {
		base := failing(errBroken)
		is(t, errOf(stack(base, StoreWithFallback{Fallback: &fake{}}.Wrap, retry).Get(t.Context(), "1")), nil)
		return base.calls.Load()
	})
	swap(t, "bulkhead and retry: the slot is free during a wait", false, true, func(t *testing.T, stack stacker) (free bool) {
		slots := semaphore.NewWeighted(1)
		waiting := StoreWithRetry{OnRetry: func(context.Context, string, int, error, time.Duration) { free = isFree(slots) }}
		_, _ = stack(failing(errBroken), StoreWithBulkhead{Slots: slots}.Wrap, waiting.Wrap).Get(t.Context(), "1")
		return free
	})
	swap(t, "bulkhead and ratelimit: the slot is free during the wait for a token", false, true, func(t *testing.T, stack stacker) (free bool) {
		slots := semaphore.NewWeighted(1)
		limiter := limiterFunc(func(context.Context) error {
			free = isFree(slots)
			return nil
		})
		is(t, errOf(stack(&fake{}, StoreWithBulkhead{Slots: slots}.Wrap, StoreWithRateLimit{Limiter: limiter}.Wrap).Get(t.Context(), "1")), nil)
		return free
	})
	swap(t, "bulkhead and breaker: state after a trial finds no slot", gobreaker.StateHalfOpen, gobreaker.StateOpen, func(t *testing.T, stack stacker) gobreaker.State {
		breaker := openCircuit()
		time.Sleep(2 * time.Minute)
		_, _ = stack(&fake{}, StoreWithBulkhead{Slots: takenSlots(), MaxWait: -1}.Wrap, StoreWithBreaker{Breaker: breaker}.Wrap).Get(t.Context(), "1")
		return breaker.State()
	})
	swap(t, "bulkhead and timeout: a call that waits long for its slot succeeds", true, false, func(t *testing.T, stack stacker) bool {
		slots := takenSlots()
		time.AfterFunc(time.Minute, func() { slots.Release(1) })
		return errOf(stack(&fake{}, StoreWithBulkhead{Slots: slots}.Wrap, StoreWithTimeout{Timeout: time.Second}.Wrap).Get(t.Context(), "1")) == nil
	})
	swap(t, "ratelimit and breaker: tokens spent while the circuit is open", 1, 0, func(t *testing.T, stack stacker) int {
		limiter := rate.NewLimiter(rate.Every(time.Hour), 10)
		_, _ = stack(&fake{}, StoreWithRateLimit{Limiter: limiter}.Wrap, StoreWithBreaker{Breaker: openCircuit()}.Wrap).Get(t.Context(), "1")
		return 10 - int(limiter.Tokens())
	})
	swap(t, "pool and retry: a call gets past a dead member", false, true, func(t *testing.T, stack stacker) bool {
		return errOf(stack(failing(errBroken), StoreWithPool{Others: []Store{&fake{}}}.Wrap, retry).Get(t.Context(), "1")) == nil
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
