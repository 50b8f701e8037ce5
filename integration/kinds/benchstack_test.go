package kinds_test

import (
	"context"
	"io"
	"log/slog"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/decogen/decogen/integration/internal/versus"
	. "github.com/decogen/decogen/integration/kinds"
)

// This file measures whole stacks against the same layers by hand.

func generatedDetails(logger *slog.Logger) Counter {
	return ChainCounter(counter{}, CounterWithLog{Logger: logger, Details: true}.Wrap, CounterWithRetry{}.Wrap,
		CounterWithRateLimit{Limiter: rate.NewLimiter(rate.Inf, 0)}.Wrap)
}

// handDetails records the same keys as generatedDetails, through a struct in the context.
func handDetails(logger *slog.Logger) Counter {
	return &handDetailedLog{&handRetry{&handTimedLimit{counter{}, rate.NewLimiter(rate.Inf, 0)}}, logger}
}

type (
	handFactsKey struct{}
	handFacts    struct {
		attempts int
		waited   time.Duration
	}
)

type handDetailedLog struct {
	Counter
	logger *slog.Logger
}

func (h *handDetailedLog) Count(ctx context.Context, table string, limit int) (int, error) {
	start, facts := time.Now(), new(handFacts)
	n, err := h.Counter.Count(context.WithValue(ctx, handFactsKey{}, facts), table, limit)
	h.logger.LogAttrs(ctx, slog.LevelInfo, "Counter.Count",
		slog.GroupAttrs("args", slog.String("table", table), slog.Int("limit", limit)),
		slog.GroupAttrs("results", slog.Int("result0", n)),
		slog.Duration("duration", time.Since(start)), slog.Int("attempts", facts.attempts), slog.Duration("waited", facts.waited))
	return n, err
}

// handTimedLimit counts the attempts too, which spares the retry above it a look-up.
type handTimedLimit struct {
	Counter
	limiter *rate.Limiter
}

func (h *handTimedLimit) Count(ctx context.Context, table string, limit int) (int, error) {
	start := time.Now()
	err := h.limiter.Wait(ctx)
	if facts, ok := ctx.Value(handFactsKey{}).(*handFacts); ok {
		facts.attempts++
		facts.waited += time.Since(start)
	}
	if err != nil {
		return 0, err
	}
	return h.Counter.Count(ctx, table, limit)
}

// recommendedStacks returns the stack of docs/stacks.md in edition 2, and the same layers by
// hand. It has no cache, since a hit would skip the layers below, and no lock, since that
// would be all that parallel calls measure.
func recommendedStacks() (generated, hand Counter) {
	var base Counter = counter{}
	logger := slog.New(slog.NewJSONHandler(io.Discard, nil))
	before, after := func(context.Context, string, int) error { return nil }, func(context.Context, string, int, int) {}
	traces, meters := sdktrace.NewTracerProvider(), sdkmetric.NewMeterProvider(sdkmetric.WithReader(sdkmetric.NewManualReader()))
	limiter, slots := rate.NewLimiter(rate.Inf, 0), semaphore.NewWeighted(1000)

	generated = ChainEdition2(base,
		Edition2WithRecover{}.Wrap,
		Edition2WithOTel{TracerProvider: traces, MeterProvider: meters}.Wrap,
		Edition2WithLog{Logger: logger}.Wrap,
		Edition2WithHooks{BeforeCount: before, AfterCount: after}.Wrap,
		Edition2WithValidate{}.Wrap,
		Edition2WithFallback{Fallback: base}.Wrap,
		Edition2WithRetry{}.Wrap,
		Edition2WithRateLimit{Limiter: limiter}.Wrap,
		Edition2WithBulkhead{Slots: slots}.Wrap,
		Edition2WithBreaker{Breaker: twoStrikes()}.Wrap,
		Edition2WithTimeout{Timeout: time.Minute}.Wrap,
		Edition2WithPool{Others: []Counter{base}}.Wrap,
	)

	hand = &handPool{members: []Counter{base, base}}
	hand = &handBulkhead{&handBreaker{&handTimeout{hand}, twoStrikes()}, slots}
	hand = &handFallback{&handRetry{&handRateLimit{hand, limiter}}, base}
	hand = &handLog{&handHooks{&handValidate{hand}, before, after}, logger}
	otel := newHandOTel(CounterWithOTel{TracerProvider: traces, MeterProvider: meters})
	otel.Counter = hand
	return generated, &handRecover{otel}
}

func BenchmarkRecommendedStack(b *testing.B) {
	generated, hand := recommendedStacks()
	for _, c := range []struct {
		name    string
		callers int
	}{{"serial", 1}, {"parallel", 4 * runtime.GOMAXPROCS(0)}} {
		calls := func(stack Counter) func(n int) {
			return func(n int) {
				var made atomic.Int64
				var callers sync.WaitGroup
				for range c.callers {
					callers.Go(func() {
						for made.Add(1) <= int64(n) {
							_, _ = stack.Count(context.Background(), "users", 1000)
						}
					})
				}
				callers.Wait()
			}
		}
		b.Run(c.name, func(b *testing.B) { versus.Rounds(b, 5_000, calls(generated), calls(hand)) })
	}
}
