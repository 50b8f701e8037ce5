package transactions_test

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"io"
	"iter"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cenkalti/backoff/v5"

	. "github.com/decogen/decogen/integration/transactions"
)

func noWait() backoff.BackOff { return &backoff.ZeroBackOff{} }

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestWhatATransactionHandsOutIsInsideIt(t *testing.T) {
	b := &backend{failure: errBroken}
	open := b.begin()
	decorated := ItselfWithRetry{BackOff: noWait}.Wrap(statementsTx{statements{b, open}, open})
	expect(t, "reads", readsOf(b, through(t.Context(), decorated.Table())), 1)
}

// failingQuerier counts its queries. sqlTx makes a transaction of it.
type failingQuerier struct{ queries int }

func (q *failingQuerier) Query(context.Context) (int, error) { q.queries++; return 0, errBroken }

type sqlTx struct {
	*failingQuerier
	*sql.Tx
}

func (q sqlTx) Query(ctx context.Context) (int, error) { return q.failingQuerier.Query(ctx) }

func TestATargetThatIsGivenATransactionToWrap(t *testing.T) {
	db, inTx := &failingQuerier{}, &failingQuerier{}
	for _, q := range []Querier{db, sqlTx{inTx, nil}} {
		stack := ChainQuerier(q, QuerierWithRetry{BackOff: noWait}.Wrap, QuerierWithLog{Logger: slog.New(slog.DiscardHandler)}.Wrap)
		_, _ = stack.Query(t.Context())
	}
	expect(t, "attempts on the database", db.queries, 3)
	expect(t, "attempts in the transaction", inTx.queries, 1)
}

// countsCalls fails each Get, whatever it is given.
type countsCalls[T any] struct{ calls *int }

func (c countsCalls[T]) Get(context.Context, T) (int, error)     { *c.calls++; return 0, errBroken }
func (countsCalls[T]) Put(context.Context, T, int) error         { return nil }
func (countsCalls[T]) InTx(context.Context, func(T) error) error { return nil }

func TestADecoratorDoesNotHideATransaction(t *testing.T) {
	logged := QuerierWithLog{Logger: slog.New(slog.DiscardHandler)}.Wrap
	for name, test := range map[string]struct {
		db   Querier
		want int
	}{
		"the database":  {logged(&failingQuerier{}), 3},
		"a transaction": {logged(logged(sqlTx{})), 1},
	} {
		var asQuerier, asAny int
		_, _ = QuerierArgumentWithRetry{BackOff: noWait}.Wrap(countsCalls[Querier]{&asQuerier}).Get(t.Context(), test.db)
		_, _ = AnyArgumentWithRetry{BackOff: noWait}.Wrap(countsCalls[any]{&asAny}).Get(t.Context(), test.db)
		expect(t, name+" as a Querier", asQuerier, test.want)
		expect(t, name+" as any", asAny, test.want)
	}
}

// unreliable is a manager whose rollbacks all fail, and whose begins do if it has a refusal.
type unreliable struct {
	returnedContext
	refusal error
}

func (m unreliable) Begin(ctx context.Context) (context.Context, error) {
	if m.refusal != nil {
		return ctx, m.refusal
	}
	return m.returnedContext.Begin(ctx)
}

func (unreliable) Rollback(context.Context) error { return errBroken }

func TestEachRequestsRollbackIsJudgedByItsOwnCommit(t *testing.T) {
	var stats ReturnedContextWithStats
	m := stats.Wrap(unreliable{returnedContext: returnedContext{statements{backend: &backend{}}}})
	failures := func() int { return int(stats.Snapshot()["Rollback"].Errors) }
	first, _ := m.Begin(t.Context())
	second, _ := m.Begin(t.Context())
	_ = m.Commit(first)
	nested, _ := m.Begin(second)
	_ = m.Commit(nested)

	_ = m.Rollback(first)
	_ = m.Rollback(nested)
	expect(t, "failures of the deferred rollbacks", failures(), 0)
	_ = m.Rollback(second)
	expect(t, "failures of the real rollback", failures(), 1)
}

func TestAFailedBeginLeavesItsContextOutside(t *testing.T) {
	b := &backend{failure: errBroken}
	m := ChainReturnedContext(unreliable{returnedContext{statements{backend: b}}, errBroken},
		ReturnedContextWithRetry{BackOff: noWait}.Wrap, new(ReturnedContextWithStats).Wrap, ReturnedContextWithTimeout{}.Wrap)
	ctx, _ := m.Begin(t.Context())
	expect(t, "attempts", readsOf(b, through(ctx, m)), 3)
}

// savepoints is a connection whose transactions nest. A Rollback directly after a Commit does
// nothing if it is lenient, and otherwise rolls back the transaction around.
type savepoints struct {
	value, reads  int
	saved         []int
	refusal       error // of the next Begin or Commit
	lenient       bool
	justCommitted bool
}

func (c *savepoints) refused() (err error) {
	err, c.refusal, c.justCommitted = c.refusal, nil, false
	return err
}

func (c *savepoints) Begin(context.Context) error {
	err := c.refused()
	if err == nil {
		c.saved = append(c.saved, c.value)
	}
	return err
}

func (c *savepoints) Commit(context.Context) error {
	err := c.refused()
	if err == nil {
		c.saved, c.justCommitted = c.saved[:len(c.saved)-1], true
	}
	return err
}

func (c *savepoints) Rollback(context.Context) error {
	last, isDeferred := len(c.saved)-1, c.justCommitted && c.lenient
	c.justCommitted = false
	switch {
	case last < 0:
		return errTxDone
	case !isDeferred:
		c.value, c.saved = c.saved[last], c.saved[:last]
	}
	return nil
}

func (c *savepoints) Get(context.Context) (int, error) {
	c.reads, c.justCommitted = c.reads+1, false
	return c.value, nil
}

func (c *savepoints) Put(_ context.Context, value int) error {
	c.value, c.justCommitted = value, false
	return nil
}

// Each script is run on a cached connection. A get is checked against the connection itself, and
// "cached" and "uncached" say whether a second one reaches it.
func TestAConnectionCountsItsTransactions(t *testing.T) {
	for _, script := range []string{
		"begin begin put commit get uncached rollback get cached",
		"begin begin put rollback get uncached put commit get cached",
		"begin put refuse commit get uncached rollback get cached",
		"begin put refuse commit get uncached commit rollback get cached",
		"begin refuse begin put get commit get cached",
		"refuse begin get cached",
		"begin put commit rollback get cached begin put get rollback get cached",
		"lenient begin begin put commit rollback put get uncached rollback get cached",
		"lenient begin begin commit rollback begin put commit rollback get uncached commit rollback get cached",
		"begin begin put commit rollback get uncached", // nobody can tell that this one has ended
	} {
		base, ctx := &savepoints{}, t.Context()
		c := ChainConnection(base, new(ConnectionWithStats).Wrap, new(ConnectionWithCache).Wrap)
		for i, step := range strings.Fields(script) {
			before := base.reads
			switch step {
			case "lenient":
				base.lenient = true
			case "refuse":
				base.refusal = errBroken
			case "put":
				_ = c.Put(ctx, i+1)
			case "get":
				got, _ := c.Get(ctx)
				expect(t, script+": the value", got, base.value)
			case "cached", "uncached":
				_, _ = c.Get(ctx)
				expect(t, script+": it is cached", base.reads == before, step == "cached")
			default:
				_ = map[string]func(context.Context) error{"begin": c.Begin, "commit": c.Commit, "rollback": c.Rollback}[step](ctx)
			}
		}
	}
}

// brokenRollback is a connection that several requests share.
type brokenRollback struct{ *savepoints }

func (brokenRollback) Rollback(context.Context) error { return errBroken }

func TestRequestsThatShareAConnectionAreToldApartByTheirContexts(t *testing.T) {
	var log bytes.Buffer
	c := ConnectionWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap(brokenRollback{&savepoints{}})
	first, second := t.Context(), context.WithoutCancel(t.Context())
	_, _, _ = c.Begin(first), c.Begin(second), c.Commit(first)
	_ = c.Rollback(second)
	expect(t, "failures after the second request's rollback", strings.Count(log.String(), "level=ERROR"), 1)
	_ = c.Rollback(first)
	expect(t, "failures after the first request's deferred one", strings.Count(log.String(), "level=ERROR"), 1)
}

// A call that still waits for its turn when the transaction ends waits for the lock instead.
func TestACallThatOutlivesItsTransactionTakesTheLock(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := &backend{slowness: time.Second}
		s := CallbackContextWithLock{Locker: make(channelLock, 1)}.Wrap(callbackContext{statements{backend: b}})
		var calls sync.WaitGroup
		_ = s.InTx(t.Context(), func(ctx context.Context) error {
			calls.Go(func() { _, _ = s.Get(t.Context()) })
			for delay := range time.Duration(4) {
				calls.Go(func() {
					time.Sleep(delay * 400 * time.Millisecond)
					_, _ = s.Get(ctx)
				})
			}
			synctest.Wait()
			return nil
		})
		calls.Wait()
		expect(t, "reads", b.reads, 5)
		expect(t, "reads that overlapped", b.overlaps, 0)
	})
}

// reentrant makes a call of its own through the decorator.
type reentrant struct {
	callbackContext
	decorated *CallbackContext
}

func (r reentrant) Put(ctx context.Context, _ int) error {
	_, err := (*r.decorated).Get(ctx)
	return err
}

func TestNestedCallsInsideATransactionDoNotWaitForEachOther(t *testing.T) {
	for _, kind := range []string{"lock", "pool"} {
		synctest.Test(t, func(t *testing.T) {
			var s CallbackContext
			b := &backend{slowness: time.Second}
			all := kinds[CallbackContext]{&CallbackContextWithLock{}, &CallbackContextWithPool{}}
			s = wrap[CallbackContext](reentrant{callbackContext{statements{backend: b}}, &s}, all, newSettings(), kind)
			var calls sync.WaitGroup
			_ = s.InTx(t.Context(), func(ctx context.Context) error {
				for range 3 {
					calls.Go(func() { _ = s.InTx(ctx, func(ctx context.Context) error { return s.Put(ctx, 1) }) })
				}
				calls.Wait()
				return nil
			})
			expect(t, kind+": reads", b.reads, 3)
			expect(t, kind+": reads that overlapped", b.overlaps, 0)
		})
	}
}

func TestWaitingForAPoolsFirstMemberEndsWithTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := CallbackContextWithPool{Exclusive: true}.Wrap(callbackContext{statements{backend: &backend{slowness: time.Hour}}})
		givesUp := func(what string, ctx context.Context, call func(context.Context) error) {
			ctx, cancel := context.WithTimeout(ctx, time.Second)
			defer cancel()
			start := time.Now()
			expect(t, what+" has met its deadline", errors.Is(call(ctx), context.DeadlineExceeded), true)
			expect(t, what+" has waited", time.Since(start), time.Second)
		}
		var slow sync.WaitGroup
		_ = s.InTx(t.Context(), func(ctx context.Context) error {
			slow.Go(func() { _, _ = s.Get(ctx) })
			synctest.Wait()
			givesUp("a second begin", t.Context(), func(ctx context.Context) error { return s.InTx(ctx, nil) })
			givesUp("a call that waits for its turn", ctx, func(ctx context.Context) error { return s.Put(ctx, 1) })
			return nil
		})
		slow.Wait()
	})
}

// The repository's write is in the outer of two transactions, each on a database of its own.
func TestACacheThatJoinsEvictsAndAnnouncesAtTheEndOfEachTransaction(t *testing.T) {
	first, announcements := &backend{}, 0
	manager := func(b *backend) CallbackContext {
		return ChainCallbackContext(callbackContext{statements{backend: b}}, CallbackContextWithTimeout{}.Wrap, CallbackContextWithTimeout{}.Wrap)
	}
	cache := &RepositoryWithCache{Announce: func(context.Context, string) { announcements++ }}
	repository := cache.Wrap(statements{backend: first})
	_ = manager(first).InTx(t.Context(), func(outer context.Context) error {
		_ = manager(&backend{}).InTx(outer, func(inner context.Context) error { return repository.Put(withTx(inner, txOf(outer)), 1) })
		_, err := repository.Get(t.Context())
		return err
	})
	got, _ := repository.Get(t.Context())
	expect(t, "the value after the commit", got, 1)
	expect(t, "announcements", announcements, 2)
}

// taggedTx cannot be compared.
type taggedTx struct {
	Tx
	tags map[string]string
}

type givesTaggedTx struct{ argument }

func (s givesTaggedTx) InTx(_ context.Context, fn func(Tx) error) error {
	return s.run(func(t *tx) error { return fn(taggedTx{t, map[string]string{}}) })
}

func TestATransactionThatCannotBeComparedIsRecognized(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := ArgumentWithLock{Locker: make(channelLock, 1)}.Wrap(givesTaggedTx{argument{givesTx{&backend{}}}})
		expect(t, "the error", s.InTx(t.Context(), func(tx Tx) error { return s.Put(t.Context(), tx, 1) }), nil)
	})
}

// lister reads from its backend at each step.
type lister struct{ callbackContext }

func (l lister) Each(ctx context.Context, visit func(context.Context)) error {
	visit(ctx)
	_, err := l.get(nil)
	return err
}

func (l lister) All(context.Context) iter.Seq[int] {
	return func(yield func(int) bool) {
		value, _ := l.get(nil)
		yield(value)
	}
}

func (l lister) Open(context.Context) (io.Reader, error) { return l, nil }
func (l lister) Read([]byte) (int, error)                { return l.get(nil) }

func TestWhatOutlivesACallInsideATransactionTakesTurnsToo(t *testing.T) {
	for name, use := range map[string]func(ctx context.Context, s Lister, beside func(context.Context)){
		"the context of a callback": func(ctx context.Context, s Lister, beside func(context.Context)) { _ = s.Each(ctx, beside) },
		"an iterator": func(ctx context.Context, s Lister, beside func(context.Context)) {
			all := s.All(ctx)
			beside(ctx)
			for range all {
				_, _ = s.Get(ctx)
			}
		},
		"a reader": func(ctx context.Context, s Lister, beside func(context.Context)) {
			reader, _ := s.Open(ctx)
			beside(ctx)
			_, _ = reader.Read(nil)
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			b := &backend{slowness: time.Second}
			s := ListerWithLock{Locker: make(channelLock, 1)}.Wrap(lister{callbackContext{statements{backend: b}}})
			_ = s.InTx(t.Context(), func(ctx context.Context) error {
				var others sync.WaitGroup
				use(ctx, s, func(ctx context.Context) {
					others.Go(func() {
						time.Sleep(time.Millisecond)
						_, _ = s.Get(ctx)
					})
				})
				others.Wait()
				return nil
			})
			expect(t, name+": reads that overlapped", b.overlaps, 0)
		})
	}
}

func TestALateRollbackDoesNotEndAnotherRequestsTransaction(t *testing.T) {
	base := &savepoints{}
	c := new(ConnectionWithCache).Wrap(brokenRollback{base})
	first, second := t.Context(), context.WithoutCancel(t.Context())
	_, _, _, _ = c.Begin(first), c.Commit(first), c.Begin(second), c.Rollback(first)
	_, _ = c.Get(second)
	_, _ = c.Get(second)
	expect(t, "reads inside the second transaction", base.reads, 2)
}

func TestWhatIsHandedOutWhereTheUserSeesATransactionIsInsideIt(t *testing.T) {
	b := &backend{failure: errBroken}
	isInside := func(ctx context.Context) bool { return txOf(ctx) != nil }
	s := BinderWithRetry{BackOff: noWait, InTransaction: isInside}.Wrap(callbackContext{statements{backend: b}})
	expect(t, "attempts outside", readsOf(b, through(t.Context(), s.Bind(t.Context()))), 3)
	expect(t, "attempts inside", readsOf(b, through(t.Context(), s.Bind(withTx(t.Context(), b.begin())))), 1)
}
