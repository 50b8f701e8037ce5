package kinds_test

import (
	"context"
	"io"
	"iter"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/semaphore"

	. "github.com/decogen/decogen/integration/kinds"
)

// An archive does the least that each method can.
type archive struct{}

func (archive) Get(context.Context, string) (string, error)   { return "text", nil }
func (archive) Size(context.Context) int                      { return 1 }
func (archive) Walk(_ context.Context, visitor Visitor) error { return visitor.Visit("1") }
func (archive) Begin(context.Context) (ArchiveTx, error)      { return archive{}, nil }
func (archive) Commit() error                                 { return nil }
func (archive) Rollback() error                               { return nil }
func (archive) Close() error                                  { return nil }

func (a archive) InTx(_ context.Context, fn func(Archive) error) error           { return fn(a) }
func (archive) WithTx(ctx context.Context, fn func(context.Context) error) error { return fn(ctx) }

func (archive) Each(_ context.Context, visit func(string) error) error {
	together(3, func(int) { _ = visit("1") })
	return nil
}

func (archive) Import(_ context.Context, ids iter.Seq[string]) error {
	ids(func(string) bool { return true })
	return nil
}

func (archive) Open(context.Context, string) (io.ReadCloser, error) {
	return io.NopCloser(strings.NewReader("text")), nil
}

func (archive) All(context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) { yield("1", nil) }
}

type visitorFunc func(string) error

func (f visitorFunc) Visit(id string) error { return f(id) }

// isFree reports whether nobody holds the one slot.
func isFree(slots *semaphore.Weighted) bool {
	if !slots.TryAcquire(1) {
		return false
	}
	slots.Release(1)
	return true
}

// withOneSlot runs test, in which a deadlock is a failure, and checks that the slot has come back.
func withOneSlot(t *testing.T, name string, test func(t *testing.T, a Archive, slots *semaphore.Weighted)) {
	bubble(t, name, func(t *testing.T) {
		slots := semaphore.NewWeighted(1)
		test(t, ArchiveWithBulkhead{Slots: slots}.Wrap(archive{}), slots)
		check(t, "the slot is free at the end", isFree(slots), true)
	})
}

func TestBulkheadLimitsCalls(t *testing.T) {
	bubble(t, "across interfaces", func(t *testing.T) {
		slots, base, start := semaphore.NewWeighted(2), stockThatTakes(time.Second), time.Now()
		gets := []Lookup{StockWithBulkhead{Slots: slots}.Wrap(base).Get, LookupWithBulkhead{Slots: slots}.Wrap(base.Get)}
		together(6, func(i int) { is(t, errOf(gets[i%2](t.Context(), "a")), nil) })
		check(t, "time for three rounds of two", time.Since(start), 3*time.Second)
	})
	for name, c := range map[string]struct {
		maxWait, took time.Duration
		err           error
	}{
		"MaxWait":            {time.Second, time.Second, context.DeadlineExceeded},
		"a negative MaxWait": {-1, 0, context.DeadlineExceeded},
		"no MaxWait":         {0, time.Hour, context.Canceled},
	} {
		bubble(t, name, func(t *testing.T) {
			base, start := &stock{}, time.Now()
			_, err := StockWithBulkhead{Slots: takenSlots(), MaxWait: c.maxWait}.Wrap(base).Count(cancelledAfter(t, time.Hour))
			is(t, err, c.err)
			contains(t, err.Error(), "Stock.Count")
			check(t, "time", time.Since(start), c.took)
			check(t, "calls of the backend", base.calls.Load(), 0)
		})
	}
	bubble(t, "MaxWait does not limit the call", func(t *testing.T) {
		slots := takenSlots()
		time.AfterFunc(time.Second, func() { slots.Release(1) })
		is(t, errOf(StockWithBulkhead{Slots: slots, MaxWait: time.Minute}.Wrap(stockThatTakes(time.Hour)).Count(t.Context())), nil)
	})
	bubble(t, "a method without an error waits however long", func(t *testing.T) {
		slots, start := takenSlots(), time.Now()
		time.AfterFunc(time.Hour, func() { slots.Release(1) })
		check(t, "result", ArchiveWithBulkhead{Slots: slots, MaxWait: -1}.Wrap(archive{}).Size(within(t, time.Second)), 1)
		check(t, "time", time.Since(start), time.Hour)
	})
	t.Run("a panic releases the slot", func(t *testing.T) {
		slots := semaphore.NewWeighted(1)
		panics := StockWithBulkhead{Slots: slots}.Wrap(&stock{answer: func(context.Context, int64) error { panic("oh") }})
		check(t, "panic", panicOf(func() { _, _ = panics.Count(t.Context()) }), "oh")
		check(t, "the slot is free", isFree(slots), true)
	})
	t.Run("Slots is required", func(t *testing.T) {
		check(t, "panic", panicOf(func() { StockWithBulkhead{}.Wrap(&stock{}) }), "StockWithBulkhead.Slots is required")
	})
}

func TestBulkheadDoesNotDeadlockOnItself(t *testing.T) {
	withOneSlot(t, "callbacks", func(t *testing.T, a Archive, _ *semaphore.Weighted) {
		get := func(id string) error { return errOf(a.Get(t.Context(), id)) }
		is(t, a.Each(t.Context(), get), nil)
		is(t, a.Walk(t.Context(), visitorFunc(get)), nil)
		is(t, a.Import(t.Context(), func(func(string) bool) { is(t, get("1"), nil) }), nil)
	})
	withOneSlot(t, "a transaction in a value", func(t *testing.T, a Archive, slots *semaphore.Weighted) {
		is(t, a.InTx(t.Context(), func(tx Archive) error {
			check(t, "the slot is free in the callback", isFree(slots), false)
			return tx.InTx(t.Context(), func(nested Archive) error { return errOf(nested.Get(t.Context(), "1")) })
		}), nil)
	})
	withOneSlot(t, "a transaction in a context", func(t *testing.T, a Archive, slots *semaphore.Weighted) {
		is(t, a.WithTx(t.Context(), func(ctx context.Context) error {
			check(t, "the slot is free in the callback", isFree(slots), false)
			is(t, errOf(StockWithBulkhead{Slots: slots}.Wrap(&stock{}).Count(ctx)), nil) // another interface
			return a.WithTx(ctx, func(ctx context.Context) error { return errOf(a.Get(ctx, "1")) })
		}), nil)
	})
	withOneSlot(t, "a transaction that is returned, and an end", func(t *testing.T, a Archive, slots *semaphore.Weighted) {
		tx, _ := a.Begin(t.Context())
		check(t, "the slot is free after Begin", slots.TryAcquire(1), true)
		defer slots.Release(1)
		is(t, errOf(tx.Get(t.Context(), "1")), nil)
		is(t, tx.Commit(), nil)
		is(t, a.Close(), nil)
	})
	bubble(t, "InTransaction", func(t *testing.T) {
		inside := func(context.Context) bool { return true }
		is(t, errOf(StockWithBulkhead{Slots: takenSlots(), InTransaction: inside}.Wrap(&stock{}).Count(t.Context())), nil)
	})
}

func TestBulkheadHoldsTheSlotOfAForcedStream(t *testing.T) {
	withOneSlot(t, "until its end", func(t *testing.T, a Archive, slots *semaphore.Weighted) {
		file, _ := a.Open(t.Context(), "1")
		check(t, "the slot is free after Open", isFree(slots), false)
		is(t, errOf(io.ReadAll(file)), nil)
		check(t, "the slot is free at io.EOF", isFree(slots), true)
		is(t, file.Close(), nil)
	})
	withOneSlot(t, "until it is closed", func(t *testing.T, a Archive, _ *semaphore.Weighted) {
		file, _ := a.Open(t.Context(), "1")
		is(t, file.Close(), nil)
	})
	withOneSlot(t, "an iterator", func(t *testing.T, a Archive, slots *semaphore.Weighted) {
		for _, err := range a.All(t.Context()) {
			is(t, err, nil)
			check(t, "the slot is free in the loop", isFree(slots), false)
			for _, err := range a.All(within(t, time.Second)) {
				is(t, err, context.DeadlineExceeded)
			}
		}
	})
	withOneSlot(t, "an iterator that is never run", func(t *testing.T, a Archive, _ *semaphore.Weighted) {
		ctx, cancel := context.WithCancel(t.Context())
		_ = a.All(ctx)
		cancel()
		synctest.Wait()
	})
}
