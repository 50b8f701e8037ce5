package stacks_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/sony/gobreaker/v2"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/decogen/decogen/integration/internal/decogen/deco"
	"github.com/decogen/decogen/integration/internal/decogen/decootel"
	"github.com/decogen/decogen/integration/internal/decogen/decoprom"
	. "github.com/decogen/decogen/integration/stacks"
)

var (
	errBroken = errors.New("broken")
	errDenied = errors.New("denied")
)

// The key of a call says how the store ends it. A hook refuses the key refused.
const (
	succeeds Key = iota
	signals
	fails
	panics
	hangs
	refused
	invalid Key = -1
)

// A world is one run of a random stack. Everything that happens in it goes into its trace.
type world struct {
	t       *testing.T
	trace   strings.Builder
	spans   *tracetest.SpanRecorder
	metrics *prometheus.Registry
}

func newWorld(t *testing.T) *world {
	return &world{t: t, spans: tracetest.NewSpanRecorder(), metrics: prometheus.NewRegistry()}
}

func (w *world) note(what ...any) { fmt.Fprintln(&w.trace, what...) }

func (w *world) Get(ctx context.Context, id Key) (*User, error) {
	w.note("the store gets", id)
	switch id {
	case signals:
		return nil, ErrNotFound
	case fails:
		return nil, errBroken
	case panics:
		panic("oh")
	case hangs:
		<-ctx.Done()
		return nil, ctx.Err()
	}
	return &User{ID: 7}, nil
}

func (w *world) GetOrCreate(ctx context.Context, id Key) (*User, error) { return w.Get(ctx, id) }

// layers returns, for each kind, a layer and the decorator that has the same options, said by hand.
func (w *world) layers(name string) ([]deco.Layer, []func(Store) Store) {
	logger := slog.New(slog.NewTextHandler(&w.trace, nil))
	enter, exit := w.checkedHooks()
	intercept := func(ctx context.Context, method string, args []any, next func(context.Context) ([]any, error)) error {
		w.note("intercept", method, args)
		_, err := next(ctx)
		return err
	}
	onError := func(_ context.Context, method string, err error) { w.note("OnError", method, err) }
	onRetry := func(_ context.Context, _ string, attempt int, _ error, wait time.Duration) {
		w.note("OnRetry", attempt, wait)
	}
	waits := backoff.NewConstantBackOff(time.Millisecond)
	limiter, slots := rate.NewLimiter(10, 1), semaphore.NewWeighted(1)
	circuit := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{})
	traces := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(w.spans))

	layers := []deco.Layer{
		nil,
		deco.Log{Logger: logger, Name: name, Details: true, ErrorsOnce: true},
		deco.Hooks{Enter: enter, Exit: exit, OnError: onError},
		deco.Intercept{Func: intercept},
		deco.Tree{Out: &w.trace},
		deco.Recover{},
		deco.Validate{Results: true},
		deco.Retry{Attempts: 2, BackOff: func() deco.BackOff { return waits }, Retryable: deco.AnyError, OnRetry: onRetry, SkipRetried: true},
		deco.Timeout{Timeout: time.Second},
		deco.RateLimit{Limiter: limiter},
		deco.Bulkhead{Slots: slots, MaxWait: time.Second},
		deco.Breaker{Breaker: circuit},
		decootel.Layer{TracerProvider: traces, Name: name, Details: true},
		decoprom.Layer{Registerer: w.metrics, Name: name},
	}
	decorators := []func(Store) Store{
		nil,
		StoreWithLog{Logger: logger, Name: name, Details: true, ErrorsOnce: true}.Wrap,
		StoreWithHooks{Enter: enter, Exit: exit, OnError: onError}.Wrap,
		StoreWithIntercept{Func: intercept}.Wrap,
		StoreWithTree{Out: &w.trace}.Wrap,
		StoreWithRecover{}.Wrap,
		StoreWithValidate{Results: true}.Wrap,
		StoreWithRetry{Attempts: 2, BackOff: func() backoff.BackOff { return waits }, OnRetry: onRetry, SkipRetried: true}.Wrap,
		StoreWithTimeout{Timeout: time.Second}.Wrap,
		StoreWithRateLimit{Limiter: limiter}.Wrap,
		StoreWithBulkhead{Slots: slots, MaxWait: time.Second}.Wrap,
		StoreWithBreaker{Breaker: circuit}.Wrap,
		StoreWithOTel{TracerProvider: traces, Name: name, Details: true}.Wrap,
		StoreWithPrometheus{Registerer: w.metrics, Name: name}.Wrap,
	}
	return layers, decorators
}

// checkedHooks returns an Enter that refuses one key, and an Exit. They fail the test unless they take turns.
func (w *world) checkedHooks() (enter func(context.Context, deco.Call) error, exit func(context.Context, deco.Call)) {
	open := 0
	w.t.Cleanup(func() { equal(w.t, open, 0) })
	enter = func(_ context.Context, call deco.Call) error {
		open++
		equal(w.t, open, 1)
		if call.Args[0].Value.Int64() == int64(refused) {
			return errDenied
		}
		return nil
	}
	return enter, func(_ context.Context, call deco.Call) {
		open--
		equal(w.t, open, 0)
		w.note("Exit", call)
	}
}

// call makes a call, and returns how it has ended for the caller.
func call(ctx context.Context, method func(context.Context, Key) (*User, error), id Key) (user *User, panicked any, err error) {
	defer func() { panicked = recover() }()
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	user, err = method(ctx, id)
	return user, nil, err
}

var (
	keys   = []Key{succeeds, signals, fails, panics, hangs, refused, invalid}
	stacks = regexp.MustCompile(`stack="goroutine.*`)
)

// run builds the random stack of seed, as a deco.Stack or one decorator at a time, and returns all that its calls do.
func run(t *testing.T, seed uint64, asStack bool) (trace string) {
	synctest.Test(t, func(t *testing.T) {
		random, w := rand.New(rand.NewPCG(seed, 1)), newWorld(t)
		var stack deco.Stack
		var chain []func(Store) Store
		for i := range random.IntN(9) {
			layers, decorators := w.layers(fmt.Sprint("layer", i))
			kind := random.IntN(len(layers))
			stack, chain = append(stack, layers[kind]), append(chain, decorators[kind])
		}
		if asStack {
			chain = []func(Store) Store{StoreWithStack(stack).Wrap}
		}
		store := ChainStore(w, chain...)
		w.note(StoreLayers(store))
		for range 12 {
			method := []func(context.Context, Key) (*User, error){store.Get, store.GetOrCreate}[random.IntN(2)]
			w.note(call(t.Context(), method, keys[random.IntN(len(keys))]))
		}
		for _, span := range w.spans.Ended() {
			w.note(span.Name(), span.Status(), span.Attributes(), span.EndTime().Sub(span.StartTime()))
		}
		families, err := w.metrics.Gather()
		equal(t, err, nil)
		for _, family := range families {
			for _, metric := range family.GetMetric() {
				w.note(family.GetName(), metric.GetHistogram().GetSampleCount(), metric.GetHistogram().GetSampleSum())
			}
		}
		trace = stacks.ReplaceAllString(w.trace.String(), "stack")
	})
	return trace
}

func TestAStackIsItsLayersChained(t *testing.T) {
	for seed := range uint64(200) {
		if got, want := run(t, seed, true), run(t, seed, false); got != want {
			t.Fatalf("seed %d: the stack did:\n%s\nand the chain:\n%s", seed, got, want)
		}
	}
}

// The hooks stand outside a random stack, so what their caller gets is what has really happened.
func TestExitRunsOnceWithWhatHappened(t *testing.T) {
	seen := map[deco.Outcome]int{}
	for seed := range uint64(200) {
		synctest.Test(t, func(t *testing.T) {
			random, w := rand.New(rand.NewPCG(seed, 2)), newWorld(t)
			var exits []deco.Call
			var refuse bool
			stack := deco.Stack{deco.Hooks{
				Enter: func(context.Context, deco.Call) error { return map[bool]error{true: errDenied}[refuse] },
				Exit:  func(_ context.Context, call deco.Call) { exits = append(exits, call) },
			}}
			for i := range random.IntN(6) {
				layers, _ := w.layers(fmt.Sprint("layer", i))
				stack = append(stack, layers[random.IntN(len(layers))])
			}
			store := StoreWithStack(stack).Wrap(w)
			for range 12 {
				exits, refuse = nil, random.IntN(8) == 0
				start := time.Now()
				user, panicked, err := call(t.Context(), store.Get, keys[random.IntN(len(keys))])
				if len(exits) != 1 {
					t.Fatalf("seed %d: Exit ran %d times", seed, len(exits))
				}
				got, want := exits[0], outcomeOf(refuse, panicked, err)
				if panicError, ok := errors.AsType[*deco.PanicError](got.Err); ok && panicked != nil {
					got.Err = nil
					equal(t, panicError.Value, panicked)
				}
				if got.Outcome != want || got.Err != err || got.Duration != time.Since(start) { //nolint:errorlint // the very error
					t.Fatalf("seed %d: Exit got %v, for a call that %v with %v", seed, exits[0], want, err)
				}
				equal(t, slices.ContainsFunc(got.Results, func(a slog.Attr) bool { return a.String() == "user=[ID=7]" }), user != nil)
				seen[want]++
			}
		})
	}
	equal(t, len(seen), 5)
}

func outcomeOf(refused bool, panicked any, err error) deco.Outcome {
	switch {
	case refused:
		return deco.Refused
	case panicked != nil:
		return deco.Panicked
	case err == nil:
		return deco.Succeeded
	case errors.Is(err, ErrNotFound):
		return deco.Signaled
	}
	return deco.Failed
}
