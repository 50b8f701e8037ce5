package contracts_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/decogen/decogen/integration/contracts"
)

var (
	ledgerKinds = []kind[Ledger]{&LedgerWithLog{}, &LedgerWithHooks{}, &LedgerWithStats{}, &LedgerWithOTel{}, &LedgerWithIntercept{}, &LedgerWithRetry{}, &LedgerWithTimeout{},
		&LedgerWithRateLimit{}, &LedgerWithBreaker{}, &LedgerWithCache{}, &LedgerWithRecover{}, &LedgerWithLock{}, &LedgerWithFallback{}, &LedgerWithPool{}}
	joinedKinds = []kind[Ledger]{&JoinedWithLog{}, &JoinedWithRetry{}, &JoinedWithBreaker{}, &JoinedWithCache{}, &JoinedWithLock{}, &JoinedWithFallback{}, &JoinedWithPool{}}
	txKinds     = []kind[LedgerTx]{&LedgerTxWithLog{}, &LedgerTxWithRetry{}, &LedgerTxWithCache{}, &LedgerTxWithFallback{}, &LedgerTxWithPool{}}
	driverKinds = []kind[driver.Connector]{&ConnectorWithLog{}, &ConnectorWithStats{}, &ConnectorWithRetry{}, &ConnectorWithTimeout{}, &ConnectorWithBreaker{}}
)

// mostOf returns most of kinds, in a random order.
func mostOf[T any](random *rand.Rand, kinds []kind[T]) []kind[T] {
	kinds = slices.DeleteFunc(slices.Clone(kinds), func(kind[T]) bool { return random.IntN(3) == 0 })
	random.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	return kinds
}

// trial is a breaker that is half open for ever: it admits one call at a time.
type trial struct{ busy atomic.Bool }

func (b *trial) Allow() (func(error), error) {
	if b.busy.Swap(true) {
		return nil, errors.New("a trial is under way")
	}
	return func(error) { b.busy.Store(false) }, nil
}

// solitary is a lock for one goroutine. It fails where a mutex would wait for ever.
type solitary struct {
	t    *testing.T
	held bool
}

func (l *solitary) Lock() {
	if l.held {
		l.t.Error("the lock is taken again within its transaction")
	}
	l.held = true
}

func (l *solitary) Unlock() { l.held = false }

// statements makes Statements of two functions.
type statements struct {
	get func(key string) (int, error)
	add func(key string, n int) error
}

func through(ctx context.Context, s Statements) statements {
	return statements{func(key string) (int, error) { return s.Get(ctx, key) }, func(key string, n int) error { return s.Add(ctx, key, n) }}
}

// A world is a database behind a random stack.
type world struct {
	*testing.T
	random   *rand.Rand
	base     ledger
	stacked  Ledger
	options  []kind[Ledger]
	settings map[string]func() any
}

// ways holds each way in which a transaction can travel, as a function that runs work in one.
var ways = map[string]func(w *world, work func(statements) error) error{
	"context": func(w *world, work func(statements) error) error {
		return w.stacked.InTx(w.Context(), func(ctx context.Context) error { return work(through(ctx, w.stacked)) })
	},
	"callback": func(w *world, work func(statements) error) error {
		return w.stacked.Atomically(w.Context(), func(tx Ledger) error { return work(through(w.Context(), tx)) })
	},
	"followed": func(w *world, work func(statements) error) error {
		tx, err := w.stacked.Begin(w.Context())
		return finish(tx, err, func() error { return work(through(w.Context(), tx)) })
	},
	"argument": func(w *world, work func(statements) error) error {
		return w.stacked.Locked(w.Context(), func(tx *sql.Tx) error {
			return work(statements{func(key string) (int, error) { return w.stacked.GetIn(w.Context(), tx, key) },
				func(key string, n int) error { return w.stacked.AddIn(w.Context(), tx, key, n) }})
		})
	},
	"interface": func(w *world, work func(statements) error) error {
		return w.stacked.Locked(w.Context(), func(tx *sql.Tx) error {
			return work(statements{func(key string) (int, error) { return w.stacked.GetOn(w.Context(), tx, key) },
				func(key string, n int) error { return w.stacked.AddOn(w.Context(), tx, key, n) }})
		})
	},
	"WithTx": func(w *world, work func(statements) error) error {
		return w.stacked.Locked(w.Context(), func(tx *sql.Tx) error { return work(through(w.Context(), w.stacked.WithTx(tx))) })
	},
	"receiver": func(w *world, work func(statements) error) error {
		defer w.clear()
		tx, err := w.base.Begin(w.Context())
		tx, _ = stackWith(tx, settings(func() LedgerTx { return ledger{t: w.T, db: w.base.db} }), mostOf(w.random, txKinds)...)
		return finish(tx, err, func() error { return work(through(w.Context(), tx)) })
	},
	"joins-tx": func(w *world, work func(statements) error) error {
		return ManagerWithTimeout{}.Wrap(w.base).InTx(w.Context(), func(ctx context.Context) error { return work(through(ctx, w.stacked)) })
	},
	"InTransaction": unseen,
	"connection":    unseen,
}

// unseen begins a transaction behind the stack's back, and so must clear the cache itself.
func unseen(w *world, work func(statements) error) error {
	defer w.clear()
	return w.base.InTx(w.Context(), func(ctx context.Context) error { return work(through(ctx, w.stacked)) })
}

func (w *world) clear() {
	for _, options := range w.options {
		if cache, ok := options.(interface{ Clear() }); ok {
			cache.Clear()
		}
	}
}

func newWorld(t *testing.T, way string, seed uint64) *world {
	w := &world{T: t, random: rand.New(rand.NewPCG(seed, 1))}
	backend := &faulty{t: t, path: filepath.Join(t.TempDir(), "db"), random: w.random, calm: true}
	var connector driver.Connector = backend
	kinds := mostOf(w.random, ledgerKinds)
	switch way {
	case "joins-tx":
		kinds = mostOf(w.random, joinedKinds)
	case "connection":
		calm := settings[driver.Connector](nil)
		calm["Breaker"] = fixed(&trial{})
		kinds = nil
		connector, _ = stackWith(connector, calm, mostOf(w.random, driverKinds)...)
	}
	db := sql.OpenDB(connector)
	t.Cleanup(func() { _ = db.Close() })
	must(db.Exec("create table entries (key text, n integer)"))(t)
	member := func() Ledger { return ledger{t: t, db: db, own: map[*sql.Tx]bool{}} }
	backend.calm, w.base, w.settings = false, member().(ledger), settings(member)
	maps.Copy(w.settings, map[string]func() any{"Breaker": fixed(&trial{}), "Locker": fixed(&solitary{t: t}),
		"GetOnKey": fixed(func(context.Context, Querier, string) string { return "" })})
	if way == "InTransaction" {
		w.settings["InTransaction"] = fixed(func(ctx context.Context) bool { return ctx.Value(txKey{}) != nil })
	}
	w.stacked, w.options = stackWith(Ledger(w.base), w.settings, kinds...)
	return w
}

// expect reads key, and checks the value unless the read fails as statements do.
func (w *world) expect(s statements, who, key string, want int) error {
	got, err := s.get(key)
	if err == nil && got != want {
		w.Errorf("%s read %d for %s, want %d", who, got, key, want)
	}
	return err
}

// outside checks what a caller outside the transaction sees. A lock or a trial would
// rightly keep that caller out during one.
func (w *world) outside(committed map[string]int, during bool) {
	if during && slices.ContainsFunc(w.options, func(k kind[Ledger]) bool { return nameOf(k) == "Lock" || nameOf(k) == "Breaker" }) {
		return
	}
	for _, key := range []string{"a", "b"} {
		if err := w.expect(through(w.Context(), w.stacked), "a caller outside", key, committed[key]); err != nil && !errors.Is(err, errDeadlock) {
			w.Errorf("a read outside: %v", err)
		}
	}
}

// However a transaction travels and whatever fails, no statement is repeated alone, nothing
// dirty or stale is read, and the data ends as it would undecorated.
func TestTransactions(t *testing.T) {
	errChangedMind := errors.New("changed my mind")
	for way, run := range ways {
		for seed := range uint64(12) {
			t.Run(fmt.Sprint(way, "/", seed), func(t *testing.T) {
				stuck := time.AfterFunc(time.Minute, func() { panic(t.Name() + " waits for what its own transaction holds") })
				defer stuck.Stop()
				w, committed := newWorld(t, way, seed), map[string]int{}
				for round := range 8 {
					keys, commits := []string{"a", "b", "a"}[:1+w.random.IntN(3)], w.random.IntN(4) > 0
					var seen map[string]int
					err := errDeadlock
					for errors.Is(err, errDeadlock) { // as any caller would, decorated or not
						err = run(w, func(s statements) error {
							seen = maps.Clone(committed)
							for _, key := range keys {
								seen[key] += round + 1
								if err := s.add(key, round+1); err != nil {
									return err
								}
								w.outside(committed, true)
								if err := w.expect(s, "the transaction", key, seen[key]); err != nil {
									return err
								}
								w.outside(committed, true)
							}
							return map[bool]error{false: errChangedMind}[commits]
						})
					}
					if is(t, err, map[bool]error{false: errChangedMind}[commits]); commits {
						committed = seen
					}
					w.outside(committed, false)
				}
				for key, want := range committed {
					for w.expect(through(t.Context(), w.base), "the database", key, want) != nil {
						continue
					}
				}
			})
		}
	}
}
