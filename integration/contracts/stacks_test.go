package contracts_test

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/sony/gobreaker/v2"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"
)

// A kind is a pointer to the options of a decorator of T.
type kind[T any] interface{ Wrap(T) T }

func nameOf[T any](k kind[T]) string {
	_, name, _ := strings.Cut(reflect.TypeOf(k).Elem().Name(), "With")
	return name
}

// settings returns options by name. They make each kind as eager as it can be:
// a breaker, for one, opens at the first failure.
func settings[T any](spare func() T) map[string]func() any {
	return map[string]func() any{
		"Logger":         fixed(slog.New(slog.NewJSONHandler(io.Discard, nil))),
		"Out":            fixed(io.Discard),
		"TracerProvider": fixed(sdktrace.NewTracerProvider()),
		"Registerer":     fixed(prometheus.NewRegistry()),
		"Timeout":        fixed(time.Minute),
		"Limiter":        fixed(rate.NewLimiter(rate.Inf, 0)),
		"Slots":          func() any { return semaphore.NewWeighted(1) },
		"Exclusive":      fixed(true),
		"BackOff":        fixed(func() backoff.BackOff { return &backoff.ZeroBackOff{} }),
		"Around":         fixed(func(ctx context.Context, _ string, next func(context.Context) error) error { return next(ctx) }),
		"Func": fixed(func(ctx context.Context, _ string, _ []any, next func(context.Context) ([]any, error)) error {
			_, err := next(ctx)
			return err
		}),
		"Breaker": fixed(gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{
			Timeout: time.Hour, ReadyToTrip: func(gobreaker.Counts) bool { return true },
		})),
		"Fallback": func() any { return spare() },
		"Others":   func() any { return []T{spare()} },
	}
}

func fixed(value any) func() any { return func() any { return value } }

// stack puts fresh decorators of the given kinds around base, the first outermost.
func stack[T any](base T, spare func() T, kinds ...kind[T]) T {
	decorated, _ := stackWith(base, settings(spare), kinds...)
	return decorated
}

// stackWith is stack with the given settings. It returns the options too.
func stackWith[T any](base T, settings map[string]func() any, kinds ...kind[T]) (_ T, all []kind[T]) {
	for i := len(kinds) - 1; i >= 0; i-- {
		options := reflect.New(reflect.TypeOf(kinds[i]).Elem())
		all = append(all, options.Interface().(kind[T]))
		for name, value := range settings {
			if field := options.Elem().FieldByName(name); field.IsValid() {
				field.Set(reflect.ValueOf(value()))
			}
		}
		base = options.Interface().(kind[T]).Wrap(base)
	}
	return base, all
}

// A wrapper decorates base. spare makes another implementation, if a kind needs one.
type wrapper[T any] func(base T, spare func() T) T

// throughEach runs test through each kind alone, and then through them all.
func throughEach[T any](t *testing.T, test func(*testing.T, wrapper[T]), kinds ...kind[T]) {
	t.Helper()
	run := func(name string, kinds ...kind[T]) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, func(base T, spare func() T) T { return stack(base, spare, kinds...) })
		})
	}
	for _, k := range kinds {
		run(nameOf(k), k)
	}
	run("all", kinds...)
}

var errBroken = errors.New("broken")

func is(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got error %v, want %v", err, want)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// must returns value, and stops the test if err is not nil.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		is(t, err, nil)
		return value
	}
}
