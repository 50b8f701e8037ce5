package follow_test

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sony/gobreaker/v2"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	. "github.com/decogen/decogen/integration/follow"
)

// This file tests the layers that hold something from a call until its stream ends.

// failRun makes one call through tables whose iterator fails.
func failRun(ctx context.Context, base *tables, guarded Tables) {
	base.stream = yielding(errBroken)
	runToEnd(guarded.Pairs(ctx))
}

func oneStrike() *gobreaker.TwoStepCircuitBreaker[any] {
	return gobreaker.NewTwoStepCircuitBreaker[any](gobreaker.Settings{
		Timeout:     time.Hour,
		ReadyToTrip: func(counts gobreaker.Counts) bool { return counts.ConsecutiveFailures > 0 },
	})
}

// waysToLeave holds what can happen after an iterator was returned, and is not run.
var waysToLeave = map[string]func(cancel func()){
	"its context ends":        func(cancel func()) { cancel() },
	"its context stays alive": func(func()) { time.Sleep(time.Minute) },
}

func TestAnIteratorThatIsNotRunGivesBackTheTrial(t *testing.T) {
	for name, leave := range waysToLeave {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				base, circuit := &tables{}, oneStrike()
				guarded := TablesWithBreaker{Breaker: circuit}.Wrap(base)
				failRun(t.Context(), base, guarded)
				time.Sleep(2 * time.Hour)

				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				base.stream = slices.Values([]string{"a"})
				is(t, errOf(guarded.Keys(ctx)), nil)
				is(t, errOf(guarded.Keys(ctx)), gobreaker.ErrTooManyRequests)
				leave(cancel)
				synctest.Wait()
				equal(t, circuit.State(), gobreaker.StateOpen) // nothing has shown the backend to be well

				time.Sleep(2 * time.Hour)
				keys, err := guarded.Keys(t.Context())
				if err != nil {
					t.Fatalf("the next trial was refused: %v", err)
				}
				equal(t, slices.Collect(keys), []string{"a"})
				equal(t, circuit.State(), gobreaker.StateClosed)
			})
		})
	}
}

func TestAClosedCircuitWaitsForALateRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		circuit := oneStrike()
		pairs := TablesWithBreaker{Breaker: circuit}.Wrap(&tables{stream: yielding(errBroken)}).Pairs(t.Context())
		time.Sleep(time.Hour)
		equal(t, circuit.State(), gobreaker.StateClosed)
		runToEnd(pairs)
		equal(t, circuit.State(), gobreaker.StateOpen)
	})
}

func TestADroppedReaderAnswersItsBreaker(t *testing.T) {
	circuit := oneStrike()
	reader := first(TablesWithBreaker{Breaker: circuit}.Wrap(&tables{stream: strings.NewReader("abc")}).Dump(context.Background()))
	is(t, errOf(io.ReadFull(reader, make([]byte, 3))), nil)
	collectUntil(t, "the circuit is told", func() bool { return circuit.Counts().TotalSuccesses == 1 })
}

func TestOneSpanEndsIfItsIteratorIsNotRun(t *testing.T) {
	for name, leave := range waysToLeave {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				spans := tracetest.NewSpanRecorder()
				options := TablesWithOTel{TracerProvider: sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans)), OneSpan: true}
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				options.Wrap(&tables{stream: yielding(nil)}).Pairs(ctx)
				equal(t, len(spans.Ended()), 0)
				leave(cancel)
				synctest.Wait()
				equal(t, len(spans.Ended()), 1)
			})
		})
	}
}
