package recipes

import (
	"context"
	"errors"
	"expvar"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"
	"golang.org/x/time/rate"
)

// Timed feeds a histogram with the labels operation, tenant and class.
func Timed(store Store, seconds *prometheus.HistogramVec) Store {
	return StoreWithPrometheus{
		Observer: func(ctx context.Context, method string, _ []any, err error) prometheus.Observer {
			class := "internal"
			switch {
			case err == nil:
				class = "ok"
			case errors.Is(err, ErrNotFound):
				class = "not_found"
			case errors.Is(err, context.Canceled):
				class = "canceled"
			}
			return seconds.WithLabelValues(method, callerOf(ctx).Tenant, class)
		},
	}.Wrap(store)
}

// Counted reports to expvar, as it might to StatsD or tally.
func Counted(store Store, metrics *expvar.Map) Store {
	return StoreWithIntercept{
		Func: func(ctx context.Context, method string, _ []any, next func(context.Context) ([]any, error)) error {
			start := time.Now()
			_, err := next(ctx)
			metrics.AddFloat(method+".seconds", time.Since(start).Seconds())
			if metrics.Add(method+".calls", 1); err != nil {
				metrics.Add(method+".errors", 1)
			}
			return err
		},
	}.Wrap(store)
}

// Traced names spans and the histogram as the team's dashboards have them.
func Traced(store Store, traces trace.TracerProvider) Store {
	names := StoreTable[string]{Get: "store_get", Delete: "store_delete"}
	return StoreWithOTel{
		TracerProvider: traces,
		Metric:         "store.operation.duration",
		Span: func(ctx context.Context, method string, _ []any) (string, []trace.SpanStartOption) {
			name, _ := names.Of(method)
			return name, []trace.SpanStartOption{
				trace.WithSpanKind(trace.SpanKindClient),
				trace.WithAttributes(attribute.String("tenant", callerOf(ctx).Tenant)),
			}
		},
	}.Wrap(store)
}

// perTenant holds a limiter for each tenant.
type perTenant struct{ limiters sync.Map }

func (p *perTenant) Wait(ctx context.Context) error {
	tenant := callerOf(ctx).Tenant
	limiter, ok := p.limiters.Load(tenant)
	if !ok {
		limiter, _ = p.limiters.LoadOrStore(tenant, rate.NewLimiter(10, 1))
	}
	return limiter.(*rate.Limiter).Wait(ctx)
}

// Limited lets each tenant make ten calls a second.
func Limited(store Store) Store { return StoreWithRateLimit{Limiter: &perTenant{}}.Wrap(store) }

// Guarded refuses a caller whose role is not listed, and any method that is not.
func Guarded(store Store) Store {
	roles := StoreTable[[]string]{Get: []string{"reader", "admin"}, Delete: []string{"admin"}}
	return StoreWithIntercept{
		Func: func(ctx context.Context, method string, _ []any, next func(context.Context) ([]any, error)) error {
			if allowed, _ := roles.Of(method); !slices.Contains(allowed, callerOf(ctx).Role) {
				return ErrDenied
			}
			_, err := next(ctx)
			return err
		},
	}.Wrap(store)
}

// Faulty fails the calls that strikes picks, before they are made.
func Faulty(store Store, strikes func(method string, args []any) bool) Store {
	return StoreWithIntercept{
		Func: func(ctx context.Context, method string, args []any, next func(context.Context) ([]any, error)) error {
			if strikes(method, args) {
				return ErrInjected
			}
			_, err := next(ctx)
			return err
		},
	}.Wrap(store)
}

// WithLogger returns ctx with the request's logger.
func WithLogger(ctx context.Context, logger *slog.Logger) context.Context {
	return context.WithValue(ctx, loggerKey{}, logger)
}

// Logged writes to the request's logger, or else to the default one.
func Logged(store Store) Store {
	return StoreWithLog{
		LoggerOf: func(ctx context.Context) *slog.Logger {
			logger, _ := ctx.Value(loggerKey{}).(*slog.Logger)
			return logger
		},
	}.Wrap(store)
}

type softDeleting struct{ Store }

func (s softDeleting) Unwrap() Store { return s.Store }

func (s softDeleting) Delete(ctx context.Context, id string) error {
	if err := s.Store.Delete(ctx, id); !errors.Is(err, ErrNotFound) {
		return err
	}
	return nil
}

// Forgiving logs each call, and lets a second Delete succeed.
func Forgiving(store Store, logger *slog.Logger) Store {
	return ChainStore(store,
		StoreWithLog{Logger: logger, Details: true}.Wrap,
		func(next Store) Store { return softDeleting{next} },
		StoreWithRateLimit{Limiter: rate.NewLimiter(100, 10)}.Wrap,
	)
}

// Sampled logs every failure, and one success in a hundred.
func Sampled(store Store, logger *slog.Logger) Store {
	return StoreWithLog{
		Logger: logger,
		LevelOf: func(_ string, err error) slog.Level {
			switch {
			case err != nil:
				return slog.LevelError
			case rand.IntN(100) == 0:
				return slog.LevelInfo
			}
			return slog.LevelDebug
		},
	}.Wrap(store)
}

// Weighed observes the size of each download as it ends.
func Weighed(files Files, sizes prometheus.Observer) Files {
	return FilesWithHooks{
		OnStream: func(context.Context, string) func(int64, error) {
			return func(bytes int64, _ error) { sizes.Observe(float64(bytes)) }
		},
	}.Wrap(files)
}
