package guards

import (
	"context"
	"errors"
	"testing"
)

func TestAMemberThatIsGivenBackGoesToOneWhoStillWaits(t *testing.T) {
	var pool Pool[string]
	pool.Fill("a", []string{"b"}, true)
	first, second := pool.Wait(), pool.Wait()
	if first.Value == second.Value {
		t.Fatalf("two calls hold %s", first.Value)
	}

	ended, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := pool.Take(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("a call that gave up got %v", err)
	}
	next := make(chan *Member[string])
	go func() { next <- pool.Wait() }()
	pool.Give(second)
	if got := <-next; got != second {
		t.Errorf("the call that waited got %s", got.Value)
	}
}
