package kinds_test

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/kinds"
)

func TestRateLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base, start := &fake{}, time.Now()
		store := StoreWithRateLimit{Limiter: rate.NewLimiter(1, 1)}.Wrap(base)
		is(t, errOf(store.Get(t.Context(), "1")), nil)
		store.Len()
		is(t, errOf(store.Get(t.Context(), "1")), nil)
		equal(t, time.Since(start), 2*time.Second)

		ended, cancel := context.WithCancel(t.Context())
		cancel()
		is(t, errOf(store.Get(ended, "1")), context.Canceled)
		never := StoreWithRateLimit{Limiter: rate.NewLimiter(1, 0)}.Wrap(base)
		contains(t, fmt.Sprint(panicOf(func() { never.Len() })), "exceeds limiter's burst")
		equal(t, base.calls.Load(), 3)
	})
}

func twoStrikes() *gobreaker.TwoStepCircuitBreaker[struct{}] {
	return gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{
		Timeout:     time.Minute,
		ReadyToTrip: func(counts gobreaker.Counts) bool { return counts.ConsecutiveFailures >= 2 },
	})
}

func TestBreaker(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		breaker, base := twoStrikes(), moody()
		store := StoreWithBreaker{Breaker: breaker}.Wrap(base)
		equal(t, breaker.State(), gobreaker.StateClosed)
		everyOutcome(t, store) // the error and the panic are two failures
		is(t, errOf(store.Get(t.Context(), "ok")), gobreaker.ErrOpenState)
		equal(t, base.calls.Load(), 3)
		equal(t, store.Len(), 7) // it has no way to be refused

		for _, probe := range []struct {
			id   string
			want gobreaker.State
		}{{"panic", gobreaker.StateOpen}, {"ok", gobreaker.StateClosed}} {
			time.Sleep(2 * time.Minute)
			equal(t, breaker.State(), gobreaker.StateHalfOpen)
			equal(t, panicOf(func() { _, _ = store.Get(t.Context(), probe.id) }) != nil, probe.id == "panic")
			equal(t, breaker.State(), probe.want)
		}
	})
}

func TestRecover(t *testing.T) {
	user, err := StoreWithRecover{}.Wrap(moody()).Get(t.Context(), "panic")
	var recovered *StorePanicError
	if !errors.As(err, &recovered) || user != nil {
		t.Fatalf("got %v, %v", user, err)
	}
	is(t, err, errBroken)
	equal(t, err.Error(), "Store.Get panicked: broken")
	contains(t, string(recovered.Stack), "kinds_test.explode")
	equal(t, panicOf(func() { StoreWithRecover{}.Wrap(&fake{len: func() int { panic("no error result") }}).Len() }), "no error result")
}

func TestLock(t *testing.T) {
	total := 0 // the race detector watches this
	store := StoreWithLock{}.Wrap(&fake{len: func() int {
		total++
		panic("released all the same")
	}})
	together(100, func(int) { panicOf(func() { store.Len() }) })
	equal(t, total, 100)
}

func TestValidate(t *testing.T) {
	base := getter(func(context.Context, string) (*User, error) { return &User{}, nil })
	store := StoreWithValidate{}.Wrap(base)
	err := store.Put(t.Context(), &User{})
	is(t, err, ErrInvalid)
	equal(t, err.Error(), "Store.Put: invalid user: it has no name")
	equal(t, base.calls.Load(), 0)
	is(t, store.Put(t.Context(), nil), nil)
	is(t, errOf(store.Get(t.Context(), "1")), nil)
	user, err := StoreWithValidate{Results: true}.Wrap(base).Get(t.Context(), "1")
	equal(t, user, nil)
	contains(t, fmt.Sprint(err), "invalid result0")

	s := StreamsWithValidate{}.Wrap(&streams{})
	contains(t, fmt.Sprint(s.Charge(t.Context(), []Query{{"t"}, {}})), "invalid queries[1]")
	contains(t, fmt.Sprint(s.Send(t.Context(), 1, nil, (*User)(nil), Query{})), "invalid values[3]")
}

func TestPool(t *testing.T) {
	a, b, c := &fake{}, &fake{}, &fake{}
	store := StoreWithPool{Others: []Store{b, c}}.Wrap(a)
	together(7, func(int) { store.Len() })
	equal(t, []int64{a.calls.Load(), b.calls.Load(), c.calls.Load()}, []int64{3, 2, 2})

	bubble(t, "exclusive", func(t *testing.T) {
		member := func() Store {
			var busy atomic.Bool
			return getter(func(_ context.Context, id string) (*User, error) {
				equal(t, busy.Swap(true), false)
				defer busy.Store(false)
				time.Sleep(time.Second)
				return moody().Get(t.Context(), id)
			})
		}
		store, start := StoreWithPool{Others: []Store{member()}, Exclusive: true}.Wrap(member()), time.Now()
		together(7, func(i int) {
			if i < 6 {
				panicOf(func() { _, _ = store.Get(t.Context(), "panic") })
				return
			}
			time.Sleep(time.Millisecond)
			ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
			defer cancel()
			is(t, errOf(store.Get(ctx, "ok")), context.DeadlineExceeded)
		})
		equal(t, time.Since(start), 3*time.Second)
	})
}

func TestBreakerCountsOnlyTheBackendsFailures(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	hurried, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	limiter := rate.NewLimiter(rate.Every(time.Hour), 1)
	limiter.Allow()
	breaker := twoStrikes()
	guard, limit := StoreWithBreaker{Breaker: breaker}.Wrap, StoreWithRateLimit{Limiter: limiter}.Wrap
	for range 3 {
		is(t, errOf(guard(hanging()).Get(ended, "1")), context.Canceled)
		equal(t, errOf(ChainStore(&fake{}, limit, guard).Get(hurried, "1")) != nil, true)
		equal(t, errOf(ChainStore(&fake{}, guard, limit).Get(hurried, "1")) != nil, true)
	}
	equal(t, breaker.Counts().TotalFailures, 0)
	equal(t, breaker.State(), gobreaker.StateClosed)
}
