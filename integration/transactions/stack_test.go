package transactions_test

import (
	"context"
	"errors"
	"log/slog"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cenkalti/backoff/v5"
	"golang.org/x/sync/semaphore"
)

// kinds holds a pointer to the options of each decorator of T.
type kinds[T any] []interface{ Wrap(T) T }

// settings holds options by name. Each is set in the decorators that have it.
type settings struct {
	values map[string]any
	spare  *backend // for fallback and pool
}

func newSettings() settings {
	return settings{spare: &backend{}, values: map[string]any{
		"Logger":    slog.New(slog.DiscardHandler),
		"Timeout":   time.Hour,
		"BackOff":   func() backoff.BackOff { return &backoff.ZeroBackOff{} },
		"Breaker":   &trial{},
		"Locker":    make(channelLock, 1),
		"Exclusive": true,
		"Slots":     semaphore.NewWeighted(1),
	}}
}

// connector returns a function that puts the named kinds around an implementation, the first
// outermost, and returns a client of that stack.
func connector[T any](all kinds[T], implement func(*backend) T, use func(context.Context, T) client) func(context.Context, *backend, settings, ...string) client {
	return func(ctx context.Context, b *backend, s settings, names ...string) client {
		s.values["Fallback"], s.values["Others"] = implement(s.spare), []T{implement(s.spare)}
		return use(ctx, wrap(implement(b), all, s, names...))
	}
}

func wrap[T any](value T, all kinds[T], s settings, names ...string) T {
	for _, name := range slices.Backward(names) {
		i := slices.IndexFunc(all, func(k interface{ Wrap(T) T }) bool {
			return strings.HasSuffix(strings.ToLower(reflect.TypeOf(k).Elem().Name()), "with"+name)
		})
		options := reflect.New(reflect.TypeOf(all[i]).Elem())
		for option, setting := range s.values {
			if field := options.Elem().FieldByName(option); field.IsValid() {
				field.Set(reflect.ValueOf(setting))
			}
		}
		if key := options.Elem().FieldByName("GetKey"); key.IsValid() {
			key.Set(reflect.MakeFunc(key.Type(), func([]reflect.Value) []reflect.Value { return []reflect.Value{reflect.ValueOf("")} }))
		}
		value = options.Interface().(interface{ Wrap(T) T }).Wrap(value)
	}
	return value
}

// A channelLock counts as blocked under synctest, so that a deadlock fails the test at once.
type channelLock chan struct{}

func (l channelLock) Lock()   { l <- struct{}{} }
func (l channelLock) Unlock() { <-l }

// trial is a breaker that is half open for ever: it admits one call at a time.
type trial struct{ busy atomic.Bool }

func (b *trial) Allow() (func(error), error) {
	if b.busy.Swap(true) {
		return nil, errors.New("a trial is under way")
	}
	return func(error) { b.busy.Store(false) }, nil
}
