package follow_test

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	. "github.com/decogen/decogen/integration/follow"
)

// bank fails with err, counts its calls and keeps the last context.
type bank struct {
	err   error
	calls int
	ctx   context.Context
}

func (b *bank) Pay(ctx context.Context, _ string) error {
	b.ctx = ctx
	b.calls++
	return b.err
}
func (b *bank) Balance(ctx context.Context, id string) (int, error)         { return 1, b.Pay(ctx, id) }
func (b *bank) Get(ctx context.Context, id string) (string, error)          { return "", b.Pay(ctx, id) }
func (b *bank) Watch(ctx context.Context) (<-chan int, error)               { return nil, b.Pay(ctx, "") }
func (*bank) InTx(ctx context.Context, f func(context.Context) error) error { return f(ctx) }

// attempts returns how many calls reach b during do.
func (b *bank) attempts(do func()) int {
	before := b.calls
	do()
	return b.calls - before
}

// counter is a breaker that counts failures.
type counter struct {
	failures int
	refusal  error
}

func (c *counter) Allow() (func(error), error) { return c.done, c.refusal }
func (c *counter) done(err error) {
	if err != nil {
		c.failures++
	}
}

func TestADeclaredWriteIsNeverRepeated(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base, spare := &bank{err: errBroken}, &bank{err: errBroken}
		b := ChainBank(base, BankWithFallback{Fallback: spare}.Wrap, BankWithRetry{Attempts: 3}.Wrap)
		is(t, b.Pay(t.Context(), "a"), errBroken)
		equal(t, [2]int{base.calls, spare.calls}, [2]int{1, 0})
		is(t, errOf(b.Balance(t.Context(), "a")), errBroken)
		equal(t, [2]int{base.calls, spare.calls}, [2]int{4, 1})
	})
}

func TestASignalIsAnAnswerToEveryKind(t *testing.T) {
	var (
		j       journal
		stats   BankWithStats
		breaker counter
	)
	base, spare := &bank{err: errors.Join(ErrNoAccount)}, &bank{}
	b := ChainBank(base, BankWithLog{Logger: j.logger()}.Wrap, stats.Wrap, new(BankWithCache).Wrap,
		BankWithFallback{Fallback: spare}.Wrap, BankWithRetry{}.Wrap, BankWithBreaker{Breaker: &breaker}.Wrap)
	for range 2 {
		equal(t, errOf(b.Balance(t.Context(), "a")) == base.err, true) //nolint:errorlint // it must be untouched
	}
	equal(t, [4]int{base.calls, spare.calls, breaker.failures, int(stats.Snapshot()["Balance"].Errors)}, [4]int{2, 0, 0, 0})
	equal(t, j.lines[0], `level=INFO msg=Bank.Balance args.id=a results.result0=1 signal="no such account"`)
}

func TestTimeoutSparesWhatOutlivesTheCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &bank{}
		_, _ = BankWithTimeout{Timeout: time.Second}.Wrap(base).Watch(t.Context())
		time.Sleep(time.Hour)
		is(t, base.ctx.Err(), nil)
		_, _ = BankWithTimeout{WatchTimeout: time.Minute}.Wrap(base).Watch(t.Context())
		is(t, base.ctx.Err(), nil)
		time.Sleep(time.Hour)
		is(t, base.ctx.Err(), context.DeadlineExceeded)
	})
}

func TestAContextIsInsideOnlyItsOwnOpenTransaction(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base := &bank{err: errBroken}
		b, unrelated := BankWithRetry{Attempts: 3}.Wrap(base), RatesWithRetry{Attempts: 3}.Wrap(base)
		var kept context.Context
		tries := func(r Rates) int { return base.attempts(func() { _, _ = r.Balance(kept, "a") }) }
		is(t, b.InTx(t.Context(), func(ctx context.Context) error {
			kept = ctx
			equal(t, [2]int{tries(b), tries(unrelated)}, [2]int{1, 3})
			return nil
		}), nil)
		equal(t, tries(b), 3)
	})
}

type session struct{ *bank }

func (session) Begin() error    { return nil }
func (session) Commit() error   { return nil }
func (session) Rollback() error { return errBroken }

type unit struct{ *bank }

func (unit) Begin(ctx context.Context) (context.Context, error) { return ctx, nil }
func (unit) Commit(context.Context) error                       { return nil }
func (unit) Rollback(context.Context) error                     { return sql.ErrTxDone }

func TestATransactionLastsFromItsBeginToItsEnd(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		base, ctx := &bank{err: errBroken}, t.Context()
		s, u := SessionWithRetry{Attempts: 3}.Wrap(session{base}), UnitWithRetry{Attempts: 3}.Wrap(unit{base})
		tries := func() [2]int {
			return [2]int{base.attempts(func() { _, _ = s.Get(ctx, "a") }), base.attempts(func() { _, _ = u.Get(ctx, "a") })}
		}
		equal(t, tries(), [2]int{3, 3})
		is(t, s.Begin(), nil)
		ctx = first(u.Begin(ctx))
		equal(t, tries(), [2]int{1, 1})
		is(t, errors.Join(s.Commit(), u.Commit(ctx)), nil)
		ctx = t.Context()
		equal(t, tries(), [2]int{3, 3})
	})
}

func TestARollbackAfterACommitIsASignal(t *testing.T) {
	var j journal
	s := SessionWithLog{Logger: j.logger()}.Wrap(session{})
	for _, call := range []func() error{s.Begin, s.Commit, s.Rollback, s.Begin, s.Rollback} {
		_ = call()
	}
	equal(t, j.of("Rollback"), []string{"level=INFO msg=Session.Rollback signal=broken", "level=ERROR msg=Session.Rollback error=broken"})
}

func TestACommitBelongsToTheTraceOfItsBegin(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	provider := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))
	ctx, request := provider.Tracer("test").Start(t.Context(), "request")
	ctx, cancel := context.WithCancel(ctx)
	tx := first(StoreWithOTel{TracerProvider: provider}.Wrap(&memory{}).Begin(ctx))
	cancel()
	is(t, tx.Commit(), nil)
	commit := spans.Ended()[1]
	equal(t, strings.HasSuffix(commit.Name(), "Commit") && commit.Parent().TraceID() == request.SpanContext().TraceID(), true)
}

func TestAValueIsInALayerOnce(t *testing.T) {
	var j journal
	s := StoreWithLog{Logger: j.logger()}.Wrap(&memory{})
	is(t, s.InTx(t.Context(), func(tx Store) error {
		return tx.InTx(t.Context(), func(tx Store) error { return errOf(tx.With("a").Get(t.Context(), "k")) })
	}), nil)
	equal(t, len(j.of("Get")), 1)
}

func TestTakingBackLeavesTheUsersOwnLayer(t *testing.T) {
	guarded := StoreWithHooks{BeforePut: func(context.Context, string, string) error { return errBroken }}.Wrap(&memory{})
	is(t, guarded.With("a").CopyTo(t.Context(), guarded), errBroken)
	is(t, guarded.CopyTo(t.Context(), guarded.With("a")), nil)
}

func TestATableKnowsTheLabels(t *testing.T) {
	table := BankTable[int]{Pay: 2}
	cost, known := table.Of("Bank.Pay")
	_, unknown := table.Of("Pay")
	equal(t, []any{cost, known, unknown}, []any{2, true, false})
}
