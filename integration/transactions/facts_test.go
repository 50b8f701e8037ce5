package transactions_test

import (
	"context"
	"database/sql"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/semaphore"
	"golang.org/x/time/rate"

	. "github.com/decogen/decogen/integration/transactions"
	"github.com/decogen/decogen/integration/transactions/shared"
)

// ticketed uses the context of Begin until the end, as database/sql does.
type ticketed struct{ begun context.Context }

func (s *ticketed) Begin(ctx context.Context) (Ticket, error) { s.begun = ctx; return 1, nil }
func (s *ticketed) Commit(context.Context, Ticket) error      { return s.begun.Err() }
func (*ticketed) CancelTx(context.Context, Ticket) error      { return nil }
func (*ticketed) RollbackTx(context.Context, *sql.Tx) error   { return nil }
func (*ticketed) Rollback(context.Context, Ticket) error      { return nil }
func (*ticketed) Cancel(context.Context, Ticket, int) error   { return nil }

func TestTheEndOfATransactionIsNeverRefused(t *testing.T) {
	ctx, busy := t.Context(), &trial{}
	busy.busy.Store(true)
	for kind, refusing := range map[string]func(Ends) Ends{
		"breaker":   EndsWithBreaker{Breaker: busy}.Wrap,
		"ratelimit": EndsWithRateLimit{Limiter: rate.NewLimiter(1, 0)}.Wrap,
		"bulkhead":  EndsWithBulkhead{Slots: semaphore.NewWeighted(0), MaxWait: -1}.Wrap,
	} {
		s := refusing(&ticketed{begun: ctx})
		for end, err := range map[string]error{
			"Commit": s.Commit(ctx, 1), "CancelTx": s.CancelTx(ctx, 1), "Rollback": s.Rollback(ctx, 1), "RollbackTx": s.RollbackTx(ctx, nil),
		} {
			if err != nil {
				t.Errorf("%s refused %s: %v", kind, end, err)
			}
		}
		if s.Cancel(ctx, 0, 7) == nil {
			t.Errorf("%s let a statement by", kind)
		}
	}
}

func TestOnlyItsOwnTimeoutLimitsATransactionThatIsLeftOpen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for limit, want := range map[time.Duration]error{0: nil, time.Hour: nil, time.Second: context.DeadlineExceeded} {
			s := EndsWithTimeout{Timeout: time.Second, BeginTimeout: limit}.Wrap(&ticketed{})
			tx, _ := s.Begin(t.Context())
			time.Sleep(time.Minute)
			if err := s.Commit(t.Context(), tx); !errors.Is(err, want) {
				t.Errorf("with the limit %v, Commit returned %v, want %v", limit, err, want)
			}
		}
	})
}

type failingReads struct{ calls int }

func (s *failingReads) fail() (int, error) { s.calls++; return 0, errBroken }

func (s *failingReads) GetByFunc(context.Context, ...shared.Option) (int, error) { return s.fail() }
func (s *failingReads) GetByInterface(context.Context, ...shared.QueryOption) (int, error) {
	return s.fail()
}
func (s *failingReads) GetByOne(context.Context, shared.CallOption) (int, error) { return s.fail() }
func (s *failingReads) GetByStruct(context.Context, ...shared.StructOption) (int, error) {
	return s.fail()
}
func (s *failingReads) GetByScope(context.Context, shared.Scope) (int, error) { return s.fail() }
func (s *failingReads) GetByField(context.Context, *Search) (int, error)      { return s.fail() }
func (s *failingReads) GetPage(context.Context, *shared.Row, ...shared.PageOption) (int, error) {
	return s.fail()
}

func TestACallWithATransactionInAnotherPackagesOptionIsMadeOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, tx, base := t.Context(), new(sql.Tx), &failingReads{}
		s := SharedOptionsWithRetry{}.Wrap(base)
		attempts := func(int, error) int {
			defer func() { base.calls = 0 }()
			return base.calls
		}
		for style, got := range map[string][2]int{
			"function":  {attempts(s.GetByFunc(ctx, shared.WithTx(tx))), attempts(s.GetByFunc(ctx))},
			"interface": {attempts(s.GetByInterface(ctx, shared.WithTx(tx))), attempts(s.GetByInterface(ctx))},
			"single":    {attempts(s.GetByOne(ctx, shared.In{Tx: tx})), attempts(s.GetByOne(ctx, nil))},
			"struct":    {attempts(s.GetByStruct(ctx, shared.Using(tx))), attempts(s.GetByStruct(ctx))},
			"scope":     {attempts(s.GetByScope(ctx, shared.ScopeOf(tx))), attempts(s.GetByScope(ctx, shared.Scope{}))},
			"field":     {attempts(s.GetByField(ctx, &Search{Options: []shared.Option{shared.WithTx(tx)}})), attempts(s.GetByField(ctx, &Search{}))},
		} {
			if got != [2]int{1, 3} {
				t.Errorf("%s: %d attempts with a transaction and %d without, want 1 and 3", style, got[0], got[1])
			}
		}
		if got := attempts(s.GetPage(ctx, shared.NewRow(), shared.Limit(10))); got != 3 {
			t.Errorf("%d attempts with an option that cannot carry a transaction, want 3", got)
		}
	})
}
