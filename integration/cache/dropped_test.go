package cache

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"weak"
)

// newUsers is a backend whose each result is a User of its own.
type newUsers struct{}

func (newUsers) Get(_ context.Context, id int) (*User, error) { return &User{ID: id}, nil }
func (newUsers) Update(context.Context, *User) error          { return nil }

// A program may wrap each of its transactions with the options of its shared cache.
func TestDroppedDecoratorsAreFreedDuringWrites(t *testing.T) {
	cache := &AccountsWithCache{}
	shared := cache.Wrap(newUsers{})
	var stop atomic.Bool
	var writer sync.WaitGroup
	defer writer.Wait()
	defer stop.Store(true)
	writer.Go(func() {
		for !stop.Load() {
			_ = shared.Update(t.Context(), &User{ID: -1})
		}
	})

	kept, _ := shared.Get(t.Context(), 1)
	var results []weak.Pointer[User]
	for id := range 300 {
		user, _ := cache.Wrap(newUsers{}).Get(t.Context(), 1+id)
		results = append(results, weak.Make(user))
	}
	for range 3 {
		runtime.GC()
	}
	alive := 0
	for _, result := range results {
		if result.Value() != nil {
			alive++
		}
	}
	check(t, "results of dropped decorators that are in memory", alive, 0)

	again, _ := shared.Get(t.Context(), 1)
	check(t, "the shared decorator still has its result", again == kept, true)
	cache.ForgetUser(1)
	again, _ = shared.Get(t.Context(), 1)
	check(t, "it has that after a write", again == kept, false)
}
