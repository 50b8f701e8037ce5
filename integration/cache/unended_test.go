package cache

import (
	"context"
	"runtime"
	"testing"
	"testing/synctest"
	"time"
	"weak"
)

// rows counts its loads.
type rows struct{ loads int }

func (r *rows) Get(context.Context, int) (int, error) { r.loads++; return 1, nil }

type ledger struct{ rows }

type handle struct{ Txn }

func (*ledger) Begin(ctx context.Context) (Handle, error) { return &handle{Txn{ctx}}, nil }
func (*ledger) Put(context.Context, Handle, int) error    { return nil }
func (*handle) Commit() error                             { return nil }
func (*handle) Rollback() error                           { return nil }

type book struct{ rows }

func (*book) Begin(ctx context.Context) (*Txn, error) { return &Txn{ctx}, nil }
func (*book) Commit(context.Context, *Txn) error      { return nil }
func (*book) Rollback(context.Context, *Txn) error    { return nil }
func (*book) Put(context.Context, *Txn, int) error    { return nil }

type handleKey struct{}

func TestATransactionThatNobodyEndsHoldsNoRequest(t *testing.T) {
	followed, plain := new(LedgerWithCache).Wrap(&ledger{}), new(BookWithCache).Wrap(&book{})
	for name, c := range map[string]struct {
		transact func(context.Context)
		cancels  bool
	}{
		"a followed value that is dropped": {func(ctx context.Context) {
			tx, _ := followed.Begin(ctx)
			_ = followed.Put(ctx, tx, 1)
		}, false},
		"one that is in the context of its write": {func(ctx context.Context) {
			tx, _ := followed.Begin(ctx)
			_ = followed.Put(context.WithValue(ctx, handleKey{}, tx), tx, 1)
		}, true},
		"a value that is not followed": {func(ctx context.Context) {
			tx, _ := plain.Begin(ctx)
			_ = plain.Put(ctx, tx, 1)
		}, true},
	} {
		t.Run(name, func(t *testing.T) {
			request := func() weak.Pointer[User] {
				user := &User{}
				ctx := context.WithValue(context.Background(), tenantKey{}, user)
				if c.cancels {
					var cancel context.CancelFunc
					ctx, cancel = context.WithCancel(ctx)
					defer cancel()
				}
				c.transact(ctx)
				return weak.Make(user)
			}()
			for i := 0; i < 500 && request.Value() != nil; i++ {
				time.Sleep(time.Millisecond) // for finalizers, and the end of the context
				runtime.GC()
			}
			check(t, "the request has been freed", request.Value() == nil, true)
		})
	}
	runtime.KeepAlive([]any{followed, plain})
}

// With pgx, the context of a begin covers that call alone.
func TestATransactionMayOutliveTheContextOfItsBegin(t *testing.T) {
	type transaction struct{ put, commit func() }
	type announcer = func(context.Context, string)
	for name, begin := range map[string]func(context.Context, announcer) (_ transaction, misses func(id int) bool){
		"followed": func(begun context.Context, announce announcer) (transaction, func(int) bool) {
			backend, ctx := &ledger{}, context.Background()
			cached := (&LedgerWithCache{Announce: announce}).Wrap(backend)
			tx, _ := cached.Begin(begun)
			return transaction{func() { _ = cached.Put(ctx, tx, 1) }, func() { _ = tx.Commit() }}, backend.missesThrough(cached.Get)
		},
		"not followed": func(begun context.Context, announce announcer) (transaction, func(int) bool) {
			backend, ctx := &book{}, context.Background()
			cached := (&BookWithCache{Announce: announce}).Wrap(backend)
			tx, _ := cached.Begin(begun)
			put, commit := func() { _ = cached.Put(ctx, tx, 1) }, func() { _ = cached.Commit(ctx, tx) }
			return transaction{put, commit}, backend.missesThrough(cached.Get)
		},
	} {
		for when, writesFirst := range map[string]bool{"before": true, "after": false} {
			bubble(t, name+", with a write "+when, func(t *testing.T) {
				messages := 0
				ctx, cancel := context.WithCancel(t.Context())
				tx, misses := begin(ctx, func(context.Context, string) { messages++ })
				if writesFirst {
					tx.put()
				}
				cancel()
				synctest.Wait()
				runtime.GC()
				if !writesFirst {
					tx.put()
				}
				misses(1)
				misses(2)
				messages = 0
				tx.commit()
				check(t, "the row that was written misses", misses(1), true)
				check(t, "another misses", misses(2), false)
				check(t, "messages at the commit", messages, 1)
			})
		}
	}
}

func (r *rows) missesThrough(get func(context.Context, int) (int, error)) func(id int) bool {
	return func(id int) bool {
		before := r.loads
		_, _ = get(context.Background(), id)
		return r.loads > before
	}
}
