package kinds_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"testing"
	"testing/synctest"
	"time"
	"weak"

	. "github.com/decogen/decogen/integration/kinds"
)

// slow takes a second, unless its context ends, and then does as moody does.
func slow() *fake {
	return getter(func(ctx context.Context, id string) (*User, error) {
		select {
		case <-time.After(time.Second):
			return moody().Get(ctx, id)
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	})
}

type tenant struct{}

func TestCache(t *testing.T) {
	bubble(t, "hits, expiry and clearing", func(t *testing.T) {
		base, cache := &fake{}, &StoreWithCache{TTL: time.Minute}
		store := cache.Wrap(base)
		for i, step := range []struct {
			before func()
			calls  int64
		}{
			{func() {}, 1},
			{func() { time.Sleep(59 * time.Second) }, 1},
			{func() { time.Sleep(time.Second) }, 2},
			{cache.Clear, 3},
			{func() { is(t, store.Put(t.Context(), ann), nil) }, 5},
		} {
			step.before()
			if user, err := store.Get(t.Context(), "1"); user != ann || err != nil || base.calls.Load() != step.calls {
				t.Errorf("step %d: got %v, %v after %d calls", i, user, err, base.calls.Load())
			}
		}
		equal(t, cache.Stats(), StoreCacheStats{Hits: 1, Misses: 4, Entries: 1})
	})
	bubble(t, "failures are not kept", func(t *testing.T) {
		base := moody()
		store := new(StoreWithCache).Wrap(base)
		for range 2 {
			everyOutcome(t, store)
			_, fault := store.Check(-1)
			equal(t, fault != nil, true)
			_, _ = store.Check(1)
			store.Len()
		}
		equal(t, base.calls.Load(), 9)
	})
	bubble(t, "bounded", func(t *testing.T) {
		cache := &StoreWithCache{MaxEntries: 10}
		store := cache.Wrap(&fake{})
		for i := range 1000 {
			_, _ = store.Check(i)
		}
		equal(t, cache.Stats().Entries, 10)
	})
	bubble(t, "scope", func(t *testing.T) {
		name := func(ctx context.Context) string { return ctx.Value(tenant{}).(string) }
		store := (&StoreWithCache{Scope: name}).Wrap(getter(func(ctx context.Context, _ string) (*User, error) { return &User{Name: name(ctx)}, nil }))
		for _, want := range []string{"a", "b", "a"} {
			user, _ := store.Get(context.WithValue(t.Context(), tenant{}, want), "1")
			equal(t, user.Name, want)
		}
	})
}

func TestCacheUnderConcurrency(t *testing.T) {
	for id, calls := range map[string]int64{"ok": 1, "error": 1, "panic": 10} {
		bubble(t, "misses share a call: "+id, func(t *testing.T) {
			base := slow()
			store := new(StoreWithCache).Wrap(base)
			together(10, func(int) {
				value := panicOf(func() { equal(t, errOf(store.Get(t.Context(), id)) != nil, id == "error") })
				equal(t, value != nil, id == "panic")
			})
			equal(t, base.calls.Load(), calls)
		})
	}
	for quitter := range 2 {
		bubble(t, fmt.Sprint("caller ", quitter, " gives up"), func(t *testing.T) {
			store, start := new(StoreWithCache).Wrap(slow()), time.Now()
			together(5, func(i int) {
				time.Sleep(time.Duration(i)) // caller 0 makes the call
				if i != quitter {
					is(t, errOf(store.Get(t.Context(), "ok")), nil)
					return
				}
				ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
				defer cancel()
				is(t, errOf(store.Get(ctx, "ok")), context.DeadlineExceeded)
				equal(t, time.Since(start) < 2*time.Millisecond, true)
			})
		})
	}
	bubble(t, "a load in flight does not outlive an invalidation", func(t *testing.T) {
		base := &fake{}
		base.get = func(context.Context, string) (*User, error) {
			if base.calls.Load() == 1 {
				time.Sleep(time.Second)
				return &User{Name: "old"}, nil
			}
			return &User{Name: "new"}, nil
		}
		store := new(StoreWithCache).Wrap(base)
		go func() { _, _ = store.Get(t.Context(), "1") }()
		synctest.Wait()
		is(t, store.Put(t.Context(), ann), nil)
		for range 2 { // during the old load, and after it
			user, _ := store.Get(t.Context(), "1")
			equal(t, user.Name, "new")
			time.Sleep(time.Minute)
		}
	})
}

type search struct{ calls int }

func (s *search) Match(_ context.Context, _ string, terms []string) ([]int, int, error) {
	s.calls++
	return []int{s.calls}, len(terms), nil
}

func (s *search) Pair(string, string, float64, time.Time) (int, error) {
	s.calls++
	return s.calls, nil
}

func TestCacheKeys(t *testing.T) {
	contains(t, fmt.Sprint(panicOf(func() { new(SearchWithCache).Wrap(&search{}) })), "SearchWithCache.MatchKey is required")
	base := &search{}
	s := (&SearchWithCache{MatchKey: func(_ context.Context, _ string, terms []string) string { return fmt.Sprintf("%q", terms) }}).Wrap(base)
	for range 2 {
		_, _, _ = s.Match(t.Context(), "books", []string{"a"})
		ids, total, err := s.Match(t.Context(), "films", []string{"a"})
		equal(t, fmt.Sprint(ids, total, err), "[2] 1 <nil>")
		_, _ = s.Pair("a b", "c", 0, time.Time{})
		_, _ = s.Pair("a", "b c", 0, time.Time{})
		_, _ = s.Pair("a", "b", math.NaN(), time.Time{}) // equal to nothing, so never cached
	}
	equal(t, base.calls, 6)
}

func TestMemoisedFibonacci(t *testing.T) {
	var fib Fibonacci
	var stats FibonacciWithStats
	fib = ChainFibonacci(func(n int) uint64 {
		if n < 2 {
			return uint64(n)
		}
		return fib(n-1) + fib(n-2)
	}, new(FibonacciWithCache).Wrap, stats.Wrap)
	equal(t, fib(90), 2880067194370816120)
	equal(t, stats.Snapshot()["Call"].Calls, 91)
}

func TestCacheGivesNoCallerAnothersTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		// Like a driver, it gives up before the deadline, with an error of its own.
		store := new(StoreWithCache).Wrap(getter(func(ctx context.Context, _ string) (*User, error) {
			time.Sleep(time.Second)
			if deadline, _ := ctx.Deadline(); time.Until(deadline) < time.Minute {
				return nil, errBroken
			}
			return ann, nil
		}))
		together(2, func(i int) {
			time.Sleep(time.Duration(i))
			ctx, cancel := context.WithTimeout(t.Context(), []time.Duration{2 * time.Second, time.Hour}[i])
			defer cancel()
			is(t, errOf(store.Get(ctx, "1")), []error{errBroken, nil}[i])
		})
	})
}

func TestDeadEntriesMakeRoom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &fake{}
		store := (&StoreWithCache{TTL: time.Minute, MaxEntries: 100}).Wrap(base)
		for _, era := range []struct {
			prefix string
			rounds int
		}{{"old", 15}, {"new", 3}} {
			base.calls.Store(0)
			for i := range 90 * era.rounds {
				_, _ = store.Get(t.Context(), fmt.Sprint(era.prefix, i%90))
			}
			equal(t, base.calls.Load(), 90)
			time.Sleep(time.Hour)
		}
	})
}

func TestADroppedDecoratorIsFreed(t *testing.T) {
	cache, result := &StoreWithCache{}, weak.Pointer[User]{}
	_, _ = cache.Wrap(getter(func(context.Context, string) (*User, error) {
		user := &User{}
		result = weak.Make(user)
		return user, nil
	})).Get(t.Context(), "1")
	for i := 0; i < 100 && result.Value() != nil; i++ {
		runtime.GC()
	}
	equal(t, result.Value() == nil && cache.Stats().Entries == 0, true)
}
