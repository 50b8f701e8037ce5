package contracts_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/sony/gobreaker/v2"

	. "github.com/decogen/decogen/integration/contracts"
)

// Each method of a nil *queryError panics.
type queryError struct{ cause error }

func (e *queryError) Error() string     { return e.cause.Error() }
func (e *queryError) Unwrap() error     { return e.cause }
func (e *queryError) Is(error) bool     { return e.cause == nil }
func (e *queryError) As(any) bool       { return e.cause == nil }
func (e *queryError) Timeout() bool     { return e.cause == nil }
func (e *queryError) ErrorType() string { return e.cause.Error() }

var nilPointers = []error{
	(*queryError)(nil),
	fmt.Errorf("get: %w", (*queryError)(nil)),
	errors.Join(errBroken, (*queryError)(nil)),
}

// A directory fails with its error.
type directory struct{ err error }

func (d directory) Get(context.Context, string) (string, error) { return "", d.err }

// holds reports whether err is want, or leads to it without a call of a method of want.
func holds(err, want error) bool {
	for err != nil && err != want { //nolint:errorlint // errors.Is would panic
		err = errors.Unwrap(err)
	}
	return err != nil
}

func TestNoKindTripsOverANilPointerInAnError(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[Directory]) {
		for _, want := range nilPointers {
			_, err := wrap(directory{want}, func() Directory { return directory{want} }).Get(t.Context(), "ann")
			equal(t, holds(err, want), true)
		}
	}, &DirectoryWithRecover{}, &DirectoryWithOTel{}, &DirectoryWithPrometheus{}, &DirectoryWithStats{}, &DirectoryWithLog{}, &DirectoryWithTree{},
		&DirectoryWithRecord{}, &DirectoryWithHooks{}, &DirectoryWithIntercept{}, &DirectoryWithValidate{}, &DirectoryWithFallback{},
		&DirectoryWithCache{}, &DirectoryWithRetry{}, &DirectoryWithRateLimit{}, &DirectoryWithTimeout{}, &DirectoryWithPool{}, &DirectoryWithLock{})
}

func TestNoOptionTripsOverANilPointerInAnError(t *testing.T) {
	for _, want := range nilPointers {
		synctest.Test(t, func(t *testing.T) {
			circuit := gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{IsExcluded: IsMoved})
			for _, wrap := range []func(Directory) Directory{
				DirectoryWithLog{Logger: slog.New(slog.DiscardHandler), Expected: IsMoved, ErrorsOnce: true}.Wrap,
				(&DirectoryWithStats{Expected: IsMoved}).Wrap,
				DirectoryWithPrometheus{Registerer: prometheus.NewRegistry(), Expected: IsMoved}.Wrap,
				DirectoryWithOTel{Expected: IsMoved}.Wrap,
				DirectoryWithRetry{Retryable: IsMoved}.Wrap,
				DirectoryWithFallback{Fallback: directory{}, When: IsMoved}.Wrap,
				DirectoryWithBreaker{Breaker: circuit}.Wrap,
				DirectoryWithRetry{}.Wrap, // it runs out of time, and adds that to the error
				func(next Directory) Directory {
					return ChainDirectory(next, DirectoryWithRetry{SkipRetried: true}.Wrap, DirectoryWithRetry{Attempts: 1}.Wrap)
				},
			} {
				ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
				_, err := wrap(directory{want}).Get(ctx, "ann")
				cancel()
				equal(t, holds(err, want), true)
			}
			equal(t, circuit.Counts().TotalFailures, 1)
		})
	}
}

func TestASignalIsFoundBehindANilPointer(t *testing.T) {
	var stats DirectoryWithStats
	_, _ = stats.Wrap(directory{errors.Join((*queryError)(nil), ErrAbsent)}).Get(t.Context(), "ann")
	equal(t, stats.Snapshot()["Get"].Errors, 0)
}
