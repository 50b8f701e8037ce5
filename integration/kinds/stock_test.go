package kinds_test

import (
	"context"
	"encoding/json"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"

	. "github.com/decogen/decogen/integration/kinds"
)

// This file holds what the tests of whole stacks share.

// A stock is a Stock that counts its calls, and gives each to answer.
type stock struct {
	calls  atomic.Int64
	answer func(ctx context.Context, call int64) error // nil succeeds
}

func (s *stock) Count(ctx context.Context) (int, error) { return s.Get(ctx, "") }

func (s *stock) Get(ctx context.Context, _ string) (int, error) {
	call := s.calls.Add(1)
	if s.answer != nil {
		if err := s.answer(ctx, call); err != nil {
			return 0, err
		}
	}
	return 7, nil
}

// stockThatFails fails its first calls with errBroken, and then succeeds.
func stockThatFails(times int64) *stock {
	return &stock{answer: func(_ context.Context, call int64) error {
		if call <= times {
			return errBroken
		}
		return nil
	}}
}

const always = 1 << 60

// stockThatTakes succeeds after a while, unless the context ends first.
func stockThatTakes(while time.Duration) *stock {
	return &stock{answer: func(ctx context.Context, _ int64) error { return pause(ctx, while) }}
}

func pause(ctx context.Context, while time.Duration) error {
	select {
	case <-time.After(while):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// within returns a context whose deadline is a while away.
func within(t *testing.T, while time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), while)
	t.Cleanup(cancel)
	return ctx
}

// cancelledAfter returns a context that has no deadline, and is cancelled in a while.
func cancelledAfter(t *testing.T, while time.Duration) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(while, cancel)
	return ctx
}

// limiterFunc makes a limiter of a function.
type limiterFunc func(context.Context) error

func (f limiterFunc) Wait(ctx context.Context) error { return f(ctx) }

var (
	refusingLimiter = limiterFunc(func(context.Context) error { return errVeto })
	slowLimiter     = limiterFunc(func(ctx context.Context) error { return pause(ctx, time.Second) })
)

func openCircuit() *gobreaker.TwoStepCircuitBreaker[struct{}] {
	circuit := twoStrikes()
	for range 2 {
		done, _ := circuit.Allow()
		done(errBroken)
	}
	return circuit
}

func takenSlots() *semaphore.Weighted {
	slots := semaphore.NewWeighted(1)
	slots.TryAcquire(1)
	return slots
}

// details are the keys that the option Details adds. A key that is left out is zero, or nil.
type details struct {
	Attempts int
	Cache    string
	Waited   *time.Duration
	Refused  string
	Fallback bool
}

func (d details) String() string {
	text, _ := json.Marshal(d)
	return string(text)
}

func waited(while time.Duration) *time.Duration { return &while }

// A detailedLog is a log layer with Details, and its output.
type detailedLog struct {
	mu  sync.Mutex
	out strings.Builder
}

func (l *detailedLog) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.out.Write(line)
}

func (l *detailedLog) logger() *slog.Logger { return slog.New(slog.NewJSONHandler(l, nil)) }

func (l *detailedLog) Wrap(next Stock) Stock {
	return StockWithLog{Logger: l.logger(), Details: true}.Wrap(next)
}

// records returns the details of each record so far.
func (l *detailedLog) records(t *testing.T) (all []details) {
	t.Helper()
	for line := range strings.Lines(l.out.String()) {
		var d details
		is(t, json.Unmarshal([]byte(line), &d), nil)
		all = append(all, d)
	}
	return all
}

// check compares one fact, and names it if it is wrong.
func check[T comparable](t *testing.T, fact string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", fact, got, want)
	}
}
