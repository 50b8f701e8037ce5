package contracts_test

import (
	"context"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/semaphore"

	. "github.com/decogen/decogen/integration/contracts"
)

// refuser is a circuit that is open, and a limiter that has no tokens.
type refuser struct{}

func (refuser) Allow() (func(error), error) { return nil, errBroken }
func (refuser) Wait(context.Context) error  { return errBroken }

func veto(context.Context, string, []slog.Attr) error { return errBroken }

func vetoAround(context.Context, string, func(context.Context) error) error { return errBroken }

// unreachable fails as a pgxpool.Pool does whose server is down. Its Rows are not to be used.
type unreachable struct{ Pgx }

func (unreachable) Query(context.Context, string, ...any) (pgx.Rows, error) {
	return struct{ pgx.Rows }{}, errBroken
}

func TestTheRowsOfARefusedQueryReportTheRefusal(t *testing.T) {
	for name, c := range map[string]struct {
		wrap func(Pgx) Pgx
		want error
	}{
		"breaker":            {PgxWithBreaker{Breaker: refuser{}}.Wrap, errBroken},
		"ratelimit":          {PgxWithRateLimit{Limiter: refuser{}}.Wrap, errBroken},
		"bulkhead":           {PgxWithBulkhead{Slots: semaphore.NewWeighted(0), MaxWait: -1}.Wrap, context.DeadlineExceeded},
		"a hook":             {PgxWithHooks{Before: veto}.Wrap, errBroken},
		"an Around hook":     {PgxWithHooks{Around: vetoAround}.Wrap, errBroken},
		"a retry, in a wait": {PgxWithRetry{}.Wrap, context.Canceled},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithCancel(t.Context())
				time.AfterFunc(time.Millisecond, cancel)
				rows, err := c.wrap(unreachable{}).Query(ctx, "select 1")
				is(t, err, c.want)
				_, err = pgx.CollectRows(rows, pgx.RowTo[int])
				is(t, err, c.want)
				equal(t, rows.CommandTag().RowsAffected(), 0)
			})
		})
	}
}

func TestARowOrABatchCarriesItsRefusal(t *testing.T) {
	db := PgxWithRateLimit{Limiter: refuser{}}.Wrap(unreachable{})
	is(t, db.QueryRow(t.Context(), "select 1").Scan(new(int)), errBroken)

	batch := db.SendBatch(t.Context(), &pgx.Batch{})
	rows, _ := batch.Query()
	is(t, rows.Err(), errBroken)
	is(t, batch.QueryRow().Scan(), errBroken)
	is(t, batch.Close(), errBroken)
}
