package postgres

import (
	"context"
	"database/sql"
	"io"
	"log/slog"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	_ "github.com/jackc/pgx/v5/stdlib" // the driver for database/sql
	"github.com/prometheus/client_golang/prometheus"
	"github.com/sony/gobreaker/v2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	"github.com/decogen/decogen/internal/testutil"
)

// This file puts the recommended stack around each implementation.

const (
	slotCount       = 6
	connectionCount = 8
	attempts        = 5
	attemptTimeout  = time.Second
)

// A transaction runs work in one, and commits if that succeeds.
type transaction func(ctx context.Context, work func(context.Context, Querier) error) error

// An app is a decorated implementation.
type app struct {
	queries      Querier
	replica      Querier // has only a cache, which hears of the app's writes
	transactions []transaction
	hits         func() uint64

	slots       *semaphore.Weighted
	retries     chan struct{} // has an element if an attempt has been repeated
	connections func() (inUse int)
	close       func()
}

func newApp() *app {
	return &app{slots: semaphore.NewWeighted(slotCount), retries: make(chan struct{}, 1)}
}

func (a *app) onRetry(context.Context, string, int, error, time.Duration) {
	select {
	case a.retries <- struct{}{}:
	default:
	}
}

func shortWaits() backoff.BackOff { return backoff.NewConstantBackOff(5 * time.Millisecond) }
func newLogger() *slog.Logger     { return slog.New(slog.NewJSONHandler(io.Discard, nil)) }

func newBreaker() *gobreaker.TwoStepCircuitBreaker[struct{}] {
	return gobreaker.NewTwoStepCircuitBreaker[struct{}](gobreaker.Settings{Timeout: 20 * time.Millisecond})
}

func throughPgx(t *testing.T, url string) *app {
	config, err := pgxpool.ParseConfig(url)
	testutil.Must(t, err)
	config.MaxConns = connectionCount
	pool, err := pgxpool.NewWithConfig(context.Background(), config)
	testutil.Must(t, err)

	a, base, replica := newApp(), pgxStore{pgxQueries{pool}, pool}, &StoreWithCache{}
	cache := &StoreWithCache{Announce: func(_ context.Context, message string) { replica.Apply(message) }}
	store := ChainStore(base,
		StoreWithRecover{}.Wrap,
		StoreWithOTel{Details: true}.Wrap,
		StoreWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap,
		new(StoreWithStats).Wrap,
		StoreWithLog{Logger: newLogger(), Details: true}.Wrap,
		StoreWithHooks{}.Wrap,
		StoreWithValidate{}.Wrap,
		cache.Wrap,
		StoreWithRetry{Attempts: attempts, BackOff: shortWaits, OnRetry: a.onRetry}.Wrap,
		StoreWithRateLimit{Limiter: rate.NewLimiter(5000, 100)}.Wrap,
		StoreWithBulkhead{Slots: a.slots, MaxWait: time.Second}.Wrap,
		StoreWithBreaker{Breaker: newBreaker()}.Wrap,
		StoreWithTimeout{Timeout: attemptTimeout}.Wrap,
	)
	a.queries, a.replica, a.close = store, replica.Wrap(base), pool.Close
	a.hits = func() uint64 { return cache.Stats().Hits }
	a.connections = func() int { return int(pool.Stat().AcquiredConns()) }
	a.transactions = []transaction{func(ctx context.Context, work func(context.Context, Querier) error) error {
		return store.ExecTx(ctx, func(q Querier) error { return work(ctx, q) })
	}}
	return a
}

func throughDatabaseSQL(t *testing.T, url string) *app {
	db, err := sql.Open("pgx", url)
	testutil.Must(t, err)
	db.SetMaxOpenConns(connectionCount)
	db.SetMaxIdleConns(connectionCount)

	a, base, replica := newApp(), sqlBank{sqlQueries{db}, db}, &BankWithCache{}
	cache := &BankWithCache{Announce: func(_ context.Context, message string) { replica.Apply(message) }}
	bank := ChainBank(base,
		BankWithRecover{}.Wrap,
		BankWithOTel{Details: true}.Wrap,
		BankWithPrometheus{Registerer: prometheus.NewRegistry()}.Wrap,
		new(BankWithStats).Wrap,
		BankWithLog{Logger: newLogger(), Details: true}.Wrap,
		BankWithHooks{}.Wrap,
		BankWithValidate{}.Wrap,
		cache.Wrap,
		BankWithRetry{Attempts: attempts, BackOff: shortWaits, OnRetry: a.onRetry}.Wrap,
		BankWithRateLimit{Limiter: rate.NewLimiter(5000, 100)}.Wrap,
		BankWithBulkhead{Slots: a.slots, MaxWait: time.Second}.Wrap,
		BankWithBreaker{Breaker: newBreaker()}.Wrap,
		BankWithTimeout{Timeout: attemptTimeout}.Wrap,
	)
	a.queries, a.replica, a.close = bank, replica.Wrap(base), func() { _ = db.Close() } // it reports those that were ended
	a.hits = func() uint64 { return cache.Stats().Hits }
	a.connections = func() int { return db.Stats().InUse }
	inContext := func(ctx context.Context, work func(context.Context, Querier) error) error {
		return bank.InTx(ctx, func(ctx context.Context) error { return work(ctx, bank) })
	}
	inValue := func(ctx context.Context, work func(context.Context, Querier) error) error {
		tx, err := bank.Begin(ctx)
		if err != nil {
			return err
		}
		defer tx.Rollback() //nolint:errcheck // it has nothing to undo after a commit
		if err := work(ctx, tx); err != nil {
			return err
		}
		return tx.Commit()
	}
	a.transactions = []transaction{inContext, inValue}
	return a
}
