package kinds_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/maypok86/otter/v2"
	"github.com/maypok86/otter/v2/stats"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/sony/gobreaker/v2"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/trace"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/kinds"
)

// This file holds the hand-written wrappers that generated ones are measured
// against. Each embeds Counter for the method that it does not wrap.

type counter struct{}

func (counter) Count(_ context.Context, _ string, limit int) (int, error) { return limit, nil }

func (counter) Find(context.Context, Query) (Account, error) {
	return Account{ID: 1042, Name: "Ann", Email: "ann@example.com", Password: "hunter2", Admin: true}, nil
}

type handHooks struct {
	Counter
	before func(context.Context, string, int) error
	after  func(context.Context, string, int, int)
}

func (h *handHooks) Count(ctx context.Context, table string, limit int) (int, error) {
	if err := h.before(ctx, table, limit); err != nil {
		return 0, err
	}
	n, err := h.Counter.Count(ctx, table, limit)
	if err == nil {
		h.after(ctx, table, limit, n)
	}
	return n, err
}

type handLog struct {
	Counter
	logger *slog.Logger
}

func (h *handLog) Count(ctx context.Context, table string, limit int) (int, error) {
	start := time.Now()
	n, err := h.Counter.Count(ctx, table, limit)
	if err != nil {
		h.logger.LogAttrs(ctx, slog.LevelError, "Counter.Count", slog.Any("error", err))
		return n, err
	}
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Counter.Count",
		slog.GroupAttrs("args", slog.String("table", table), slog.Int("limit", limit)),
		slog.GroupAttrs("results", slog.Int("result0", n)),
		slog.Duration("duration", time.Since(start)))
	return n, nil
}

func (h *handLog) Find(ctx context.Context, query Query) (Account, error) {
	start := time.Now()
	account, err := h.Counter.Find(ctx, query)
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Counter.Find",
		slog.GroupAttrs("args", slog.Any("query", query)),
		slog.GroupAttrs("results", slog.Any("result0", account)),
		slog.Duration("duration", time.Since(start)))
	return account, err
}

type handStats struct {
	Counter
	calls, errors, panics, inFlight, total, longest atomic.Int64
}

func (h *handStats) Count(ctx context.Context, table string, limit int) (n int, err error) {
	h.inFlight.Add(1)
	start, returned := time.Now(), false
	defer func() {
		took := int64(time.Since(start))
		h.inFlight.Add(-1)
		h.calls.Add(1)
		h.total.Add(took)
		for old := h.longest.Load(); took > old && !h.longest.CompareAndSwap(old, took); {
			old = h.longest.Load()
		}
		if !returned {
			h.panics.Add(1)
		} else if err != nil {
			h.errors.Add(1)
		}
	}()
	n, err = h.Counter.Count(ctx, table, limit)
	returned = true
	return n, err
}

type handOTel struct {
	Counter
	tracer   trace.Tracer
	duration metric.Float64Histogram
	onStart  []trace.SpanStartOption
	onEnd    []metric.RecordOption
}

func newHandOTel(options CounterWithOTel) *handOTel {
	name := attribute.String("code.function.name", "kinds.Counter.Count")
	duration, _ := options.MeterProvider.Meter("hand").Float64Histogram("duration")
	return &handOTel{counter{}, options.TracerProvider.Tracer("hand"), duration,
		[]trace.SpanStartOption{trace.WithAttributes(name)}, []metric.RecordOption{metric.WithAttributes(name)}}
}

func (h *handOTel) Count(ctx context.Context, table string, limit int) (n int, err error) {
	ctx, span := h.tracer.Start(ctx, "Counter.Count", h.onStart...)
	start, returned := time.Now(), false
	defer func() {
		if err != nil || !returned {
			span.SetStatus(codes.Error, fmt.Sprint(err))
		}
		h.duration.Record(ctx, time.Since(start).Seconds(), h.onEnd...)
		span.End()
	}()
	n, err = h.Counter.Count(ctx, table, limit)
	returned = true
	return n, err
}

type handPrometheus struct {
	Counter
	success, failure, panicked prometheus.Observer
	inFlight                   prometheus.Gauge
}

func newHandPrometheus() *handPrometheus {
	vec := prometheus.NewHistogramVec(prometheus.HistogramOpts{Name: "seconds"}, []string{"outcome"})
	return &handPrometheus{counter{}, vec.WithLabelValues("success"), vec.WithLabelValues("error"), vec.WithLabelValues("panic"),
		prometheus.NewGauge(prometheus.GaugeOpts{Name: "in_flight"})}
}

func (h *handPrometheus) Count(ctx context.Context, table string, limit int) (int, error) {
	h.inFlight.Inc()
	start, outcome := time.Now(), h.panicked
	defer func() {
		h.inFlight.Dec()
		outcome.Observe(time.Since(start).Seconds())
	}()
	n, err := h.Counter.Count(ctx, table, limit)
	if outcome = h.success; err != nil {
		outcome = h.failure
	}
	return n, err
}

type handOTelAttrs struct{ *handOTel }

func (h handOTelAttrs) Count(ctx context.Context, table string, limit int) (n int, err error) {
	ctx, span := h.tracer.Start(ctx, "Counter.Count", trace.WithAttributes(
		attribute.String("code.function.name", "kinds.Counter.Count"), attribute.String("table", table), attribute.Int("limit", limit)))
	start, returned := time.Now(), false
	defer func() {
		if err != nil || !returned {
			span.SetStatus(codes.Error, fmt.Sprint(err))
		}
		h.duration.Record(ctx, time.Since(start).Seconds(), h.onEnd...)
		span.End()
	}()
	n, err = h.Counter.Count(ctx, table, limit)
	returned = true
	return n, err
}

type handObserver struct {
	Counter
	pick func(ctx context.Context, method string, args []any, err error) prometheus.Observer
}

func (h *handObserver) Count(ctx context.Context, table string, limit int) (n int, err error) {
	start := time.Now()
	err = errBroken // unless the call returns
	defer func() { h.pick(ctx, "Counter.Count", []any{table, limit}, err).Observe(time.Since(start).Seconds()) }()
	return h.Counter.Count(ctx, table, limit)
}

type handIntercept struct {
	Counter
	around func(ctx context.Context, method string, args []any, next func(context.Context) ([]any, error)) error
}

func (h *handIntercept) Count(ctx context.Context, table string, limit int) (n int, err error) {
	err = h.around(ctx, "Counter.Count", []any{table, limit}, func(ctx context.Context) (_ []any, err error) {
		n, err = h.Counter.Count(ctx, table, limit)
		return []any{n}, err
	})
	return n, err
}

type handRetry struct{ Counter }

func (h *handRetry) Count(ctx context.Context, table string, limit int) (int, error) {
	if n, err := h.Counter.Count(ctx, table, limit); err == nil {
		return n, nil
	}
	return backoff.Retry(ctx, func() (int, error) { return h.Counter.Count(ctx, table, limit) }, backoff.WithMaxTries(2))
}

type handTimeout struct{ Counter }

func (h *handTimeout) Count(ctx context.Context, table string, limit int) (int, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	return h.Counter.Count(ctx, table, limit)
}

type handRateLimit struct {
	Counter
	limiter *rate.Limiter
}

func (h *handRateLimit) Count(ctx context.Context, table string, limit int) (int, error) {
	if err := h.limiter.Wait(ctx); err != nil {
		return 0, err
	}
	return h.Counter.Count(ctx, table, limit)
}

type handBulkhead struct {
	Counter
	slots *semaphore.Weighted
}

func (h *handBulkhead) Count(ctx context.Context, table string, limit int) (int, error) {
	if err := h.slots.Acquire(ctx, 1); err != nil {
		return 0, fmt.Errorf("Counter.Count: %w", err)
	}
	defer h.slots.Release(1)
	return h.Counter.Count(ctx, table, limit)
}

type handBreaker struct {
	Counter
	breaker *gobreaker.TwoStepCircuitBreaker[struct{}]
}

func (h *handBreaker) Count(ctx context.Context, table string, limit int) (n int, err error) {
	done, err := h.breaker.Allow()
	if err != nil {
		return 0, err
	}
	err = errBroken // unless the call returns
	defer func() { done(err) }()
	return h.Counter.Count(ctx, table, limit)
}

type countKey struct {
	table string
	limit int
}

type handCache struct {
	Counter
	cache *otter.Cache[countKey, int]
}

func newHandCache() *handCache {
	return &handCache{counter{}, otter.Must(&otter.Options[countKey, int]{
		MaximumSize: 10_000, StatsRecorder: stats.NewCounter(), Executor: func(task func()) { task() }})}
}

func (h *handCache) Count(ctx context.Context, table string, limit int) (int, error) {
	key := countKey{table, limit}
	if n, ok := h.cache.GetIfPresent(key); ok {
		return n, nil
	}
	return h.cache.Get(ctx, key, otter.LoaderFunc[countKey, int](func(ctx context.Context, key countKey) (int, error) {
		return h.Counter.Count(ctx, key.table, key.limit)
	}))
}

type handRecover struct{ Counter }

func (h *handRecover) Count(ctx context.Context, table string, limit int) (_ int, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return h.Counter.Count(ctx, table, limit)
}

type handLock struct {
	Counter
	mu sync.Mutex
}

func (h *handLock) Count(ctx context.Context, table string, limit int) (int, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.Counter.Count(ctx, table, limit)
}

type handValidate struct{ Counter }

func (h *handValidate) Find(ctx context.Context, query Query) (Account, error) {
	if err := query.Validate(); err != nil {
		return Account{}, fmt.Errorf("query: %w", err)
	}
	return h.Counter.Find(ctx, query)
}

type handFallback struct {
	Counter
	spare Counter
}

func (h *handFallback) Count(ctx context.Context, table string, limit int) (int, error) {
	n, first := h.Counter.Count(ctx, table, limit)
	if first == nil {
		return n, nil
	}
	n, err := h.spare.Count(ctx, table, limit)
	if err != nil {
		err = errors.Join(first, err)
	}
	return n, err
}

type handPool struct {
	Counter
	members []Counter
	turn    atomic.Uint64
}

func (h *handPool) Count(ctx context.Context, table string, limit int) (int, error) {
	return h.members[h.turn.Add(1)%uint64(len(h.members))].Count(ctx, table, limit)
}
