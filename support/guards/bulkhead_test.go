package guards

import (
	"context"
	"errors"
	"os"
	"testing"

	"github.com/decogen/decogen/support/calls"
)

// slots is a semaphore that holds an element for each slot that is taken.
type slots chan struct{}

func (s slots) Acquire(ctx context.Context, _ int64) error {
	select {
	case s <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s slots) TryAcquire(int64) bool {
	select {
	case s <- struct{}{}:
		return true
	default:
		return false
	}
}

func (s slots) Release(int64) { <-s }

func TestASlotIsGivenBackOnce(t *testing.T) {
	for name, giveBack := range map[string]func(*Slot){
		"on return": (*Slot).Release,
		"early, and then on return": func(s *Slot) {
			release := s.EarlyRelease()
			release()
			release()
			s.Release()
		},
		"on return, and then by a late callback": func(s *Slot) {
			release := s.EarlyRelease()
			s.Release()
			release()
		},
		"by a stream, in each of its ways": func(s *Slot) {
			watch := s.Stream(context.Background())
			s.Release()
			watch.Abandon()
			watch.Start()(calls.Ending{})
			watch.Release()
		},
	} {
		semaphore := make(slots, 4)
		for range 3 { // so that a second release shows, and does not block
			semaphore.TryAcquire(1)
		}
		var slot Slot
		if err := slot.Take(context.Background(), &Bulkhead{Slots: semaphore}, "Store.Get"); err != nil {
			t.Fatal(err)
		}
		if giveBack(&slot); len(semaphore) != 3 {
			t.Errorf("%s: %d slots are taken, want 3", name, len(semaphore))
		}
	}
}

func TestARefusalIsATimeoutUnlessTheCallerCancelled(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	var slot Slot
	if err := slot.Take(context.Background(), &Bulkhead{Slots: make(slots), MaxWait: -1}, "Store.Get"); !os.IsTimeout(err) {
		t.Errorf("without a wait: %v", err)
	}
	if err := slot.Take(cancelled, &Bulkhead{Slots: make(slots)}, "Store.Get"); os.IsTimeout(err) || !errors.Is(err, context.Canceled) {
		t.Errorf("after a cancellation: %v", err)
	}
	slot.Release() // it holds none, so this would block if it gave one back
}
