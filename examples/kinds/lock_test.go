package main

import (
	"context"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

type channelLock chan struct{}

func (c channelLock) Lock()   { c <- struct{}{} }
func (c channelLock) Unlock() { <-c }

type slow struct{}

func (slow) Put(context.Context, User) error {
	time.Sleep(time.Second)
	return nil
}

func TestLockUnderSynctest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		store := StoreWithLock{Locker: make(channelLock, 1)}.Wrap(slow{})
		start := time.Now()
		var calls sync.WaitGroup
		for range 2 {
			calls.Go(func() { _ = store.Put(t.Context(), User{}) })
		}
		calls.Wait()
		if took := time.Since(start); took != 2*time.Second {
			t.Errorf("two calls took %v, want one second each in turn", took)
		}
	})
}
