package kinds_test

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/kinds"
)

// observers returns a decorator of each kind that must change nothing.
func observers(onPanic func()) map[string]func(Store) Store {
	return map[string]func(Store) Store{
		"log":        StoreWithLog{Logger: slog.New(slog.NewTextHandler(io.Discard, nil))}.Wrap,
		"hooks":      StoreWithHooks{OnPanic: func(context.Context, string, any, []byte) { onPanic() }}.Wrap,
		"stats":      new(StoreWithStats).Wrap,
		"tree":       StoreWithTree{Out: io.Discard}.Wrap,
		"record":     StoreWithRecord{Out: io.Discard}.Wrap,
		"otel":       StoreWithOTel{}.Wrap,
		"prometheus": StoreWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap,
	}
}

func controllers() map[string]func(Store) Store {
	return map[string]func(Store) Store{
		"retry":     StoreWithRetry{}.Wrap,
		"timeout":   StoreWithTimeout{Timeout: time.Hour}.Wrap,
		"ratelimit": StoreWithRateLimit{Limiter: rate.NewLimiter(rate.Inf, 0)}.Wrap,
		"bulkhead":  StoreWithBulkhead{Slots: semaphore.NewWeighted(1)}.Wrap,
		"breaker":   StoreWithBreaker{Breaker: gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{})}.Wrap,
		"cache":     new(StoreWithCache).Wrap,
		"recover":   StoreWithRecover{}.Wrap,
		"lock":      StoreWithLock{}.Wrap,
		"validate":  StoreWithValidate{}.Wrap,
		"fallback":  StoreWithFallback{Fallback: &fake{}}.Wrap,
		"pool":      StoreWithPool{Exclusive: true}.Wrap,
		"intercept": StoreWithIntercept{Func: func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
			return errOf(next(ctx))
		}}.Wrap,
	}
}

func TestWatchingChangesNothing(t *testing.T) {
	for kind, wrap := range observers(func() {}) {
		t.Run(kind, func(t *testing.T) {
			store := wrap(moody())
			if user, err := store.Get(t.Context(), "ok"); user != ann || err != nil {
				t.Errorf("got %v, %v", user, err)
			}
			if _, err := store.Get(t.Context(), "error"); err != errBroken { //nolint:errorlint // identity is the point
				t.Errorf("got %v, not the very error", err)
			}
			if n, fault := store.Check(1); n != 1 || fault != nil {
				t.Errorf("got %v, %v", n, fault)
			}
			defer func() {
				equal(t, recover() == any(errBroken), true)
				contains(t, string(debug.Stack()), "kinds_test.explode")
			}()
			_, _ = store.Get(t.Context(), "panic")
		})
	}
}

func TestEveryKindPassesOnNilContextAndGoexit(t *testing.T) {
	for _, kinds := range []map[string]func(Store) Store{observers(func() { t.Error("Goexit was taken for a panic") }), controllers()} {
		for kind, wrap := range kinds {
			t.Run(kind, func(t *testing.T) {
				base := getter(func(ctx context.Context, id string) (*User, error) {
					if id == "exit" {
						runtime.Goexit()
					}
					equal(t, ctx, nil)
					return ann, nil
				})
				store := wrap(base)
				together(1, func(int) {
					defer func() { equal(t, recover(), nil) }()
					_, _ = store.Get(t.Context(), "exit")
					t.Error("the goroutine went on")
				})
				is(t, errOf(store.Get(nil, "1")), nil) //nolint:staticcheck // the nil context is the point
				equal(t, base.calls.Load(), 2)
				equal(t, StoreLayers(store), []string{kind, "*kinds_test.fake"})
			})
		}
	}
}

func TestEveryKindAtOnceIsSafeForConcurrentUse(t *testing.T) {
	var store Store = &fake{}
	layers := 1 // the fake
	for _, kinds := range []map[string]func(Store) Store{controllers(), observers(func() {})} {
		for _, wrap := range kinds {
			store = wrap(store)
			layers++
		}
	}
	together(8, func(i int) {
		for n := range 100 {
			is(t, errOf(store.Get(t.Context(), fmt.Sprint(n%7))), nil)
			if n%10 == i {
				is(t, store.Put(t.Context(), ann), nil)
			}
		}
	})
	equal(t, len(StoreLayers(store)), layers)
}

func TestChain(t *testing.T) {
	var order []string
	layer := func(name string) func(Store) Store {
		return StoreWithHooks{
			BeforeLen: func() { order = append(order, name+" in") },
			AfterLen:  func(int) { order = append(order, name+" out") },
		}.Wrap
	}
	base := &fake{}
	store := ChainStore(base, layer("outer"), nil, StoreWithLock{}.Wrap, layer("inner"))
	store.Len()
	equal(t, order, []string{"outer in", "inner in", "inner out", "outer out"})
	equal(t, StoreLayers(store), []string{"hooks", "lock", "hooks", "*kinds_test.fake"})
	equal(t, UnwrapStore(UnwrapStore(UnwrapStore(store))) == Store(base), true)
	equal(t, store.(interface{ Unwrap() Store }).Unwrap() == UnwrapStore(store), true)
	equal(t, UnwrapStore(base), nil)
	equal(t, ChainStore(base, nil, StoreWithHooks{}.Wrap) == Store(base), true)
}

func TestUnusableOptionsPanicInWrap(t *testing.T) {
	for want, wrap := range map[string]func(Store) Store{
		"StoreWithLog.Slow":           StoreWithLog{Slow: -1}.Wrap,
		"StoreWithRecord.Out":         StoreWithRecord{}.Wrap,
		"StoreWithPrometheus.Buckets": StoreWithPrometheus{Buckets: []float64{2, 1}}.Wrap,
		"StoreWithRetry.Attempts":     StoreWithRetry{Attempts: -1}.Wrap,
		"StoreWithTimeout.Timeout":    StoreWithTimeout{Timeout: -1}.Wrap,
		"StoreWithRateLimit.Limiter":  StoreWithRateLimit{}.Wrap,
		"StoreWithBreaker.Breaker":    StoreWithBreaker{}.Wrap,
		"StoreWithCache.TTL":          (&StoreWithCache{TTL: -1}).Wrap,
		"StoreWithCache.MaxEntries":   (&StoreWithCache{MaxEntries: -1}).Wrap,
		"StoreWithFallback.Fallback":  StoreWithFallback{}.Wrap,
		"StoreWithPool.Others":        StoreWithPool{Others: []Store{nil}}.Wrap,
	} {
		contains(t, fmt.Sprint(panicOf(func() { wrap(&fake{}) })), want)
	}
}
