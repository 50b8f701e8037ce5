package contracts_test

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"iter"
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
	connKinds   = []kind[LedgerConn]{&LedgerConnWithLog{}, &LedgerConnWithStats{}, &LedgerConnWithRetry{}, &LedgerConnWithCache{}, &LedgerConnWithLock{}, &LedgerConnWithPool{}}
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

// A world is a database behind a random stack.
type world struct {
	*testing.T
	way       string
	random    *rand.Rand
	base      ledger
	stacked   Ledger
	conn      LedgerConn // if the way is that of a connection
	options   []kind[Ledger]
	committed map[string]int

	failedRollbacks int64 // that went through stacked
}

func newWorld(t *testing.T, way string, seed uint64) *world {
	w := &world{T: t, way: way, random: rand.New(rand.NewPCG(seed, 1)), committed: map[string]int{}}
	backend := &faulty{t: t, path: filepath.Join(t.TempDir(), "db"), random: w.random, calm: true}
	var connector driver.Connector = backend
	kinds := mostOf(w.random, ledgerKinds)
	switch way {
	case "joins-tx":
		kinds = mostOf(w.random, joinedKinds)
	case "driver":
		calm := settings[driver.Connector](nil)
		calm["Breaker"] = fixed(&trial{})
		kinds = nil
		connector, _ = stackWith(connector, calm, mostOf(w.random, driverKinds)...)
	}
	db := sql.OpenDB(connector)
	t.Cleanup(func() { _ = db.Close() })
	must(db.Exec("create table entries (key text, n integer)"))(t)
	member := func() Ledger { return ledger{t: t, db: db, own: map[*sql.Tx]bool{}} }
	w.base = member().(ledger)
	options := settings(member)
	maps.Copy(options, map[string]func() any{"Breaker": fixed(&trial{}), "Locker": fixed(&solitary{t: t}),
		"GetOnKey": fixed(func(context.Context, Querier, string) string { return "" })})
	if way == "InTransaction" {
		options["InTransaction"] = fixed(func(ctx context.Context) bool { return ctx.Value(txKey{}) != nil })
	}
	w.stacked, w.options = stackWith(Ledger(w.base), options, kinds...)
	if way == "connection" {
		conn := must(db.Conn(t.Context()))(t)
		t.Cleanup(func() { _ = conn.Close() })
		spare := func() LedgerConn { return &ledgerConn{} }
		w.conn = stack[LedgerConn](&ledgerConn{ledger: w.base, conn: conn}, spare, mostOf(w.random, connKinds)...)
	}
	backend.calm = false
	return w
}

func (w *world) has(kinds ...string) bool {
	return slices.ContainsFunc(w.options, func(k kind[Ledger]) bool { return slices.Contains(kinds, nameOf(k)) })
}

// expect reads key, and checks the value unless the read fails as statements do.
func (w *world) expect(s statements, who, key string, want int) error {
	got, err := s.get(key)
	if err == nil && got != want {
		w.Errorf("%s read %d for %s, want %d", who, got, key, want)
	}
	return err
}

// admitsOthers reports whether another request gets in during a transaction. A lock or a trial
// rightly keeps it out of a callback, and a connection has no other requests.
func (w *world) admitsOthers() bool {
	return w.conn == nil && (w.beginReturnsAtOnce() || !w.has("Lock", "Breaker"))
}

func (w *world) beginReturnsAtOnce() bool { return w.way == "followed" || w.way == "returned context" }

// checkOutside checks what a caller outside any transaction sees.
func (w *world) checkOutside() {
	s := through(w.Context(), w.stacked)
	if w.conn != nil {
		s = through(w.Context(), w.conn)
	}
	for _, key := range []string{"a", "b"} {
		if err := w.expect(s, "a caller outside", key, w.committed[key]); err != nil && !errors.Is(err, errDeadlock) {
			w.Errorf("a read outside: %v", err)
		}
	}
}

var errChangedMind = errors.New("changed my mind")

// outcome returns, at random, what makes a transaction commit or roll back.
func (w *world) outcome() error {
	if w.random.IntN(4) == 0 {
		return errChangedMind
	}
	return nil
}

// write makes random writes in a transaction, some in nested ones, and checks what it and others
// see meanwhile. It keeps seen up to date.
func (w *world) write(s statements, seen map[string]int, depth int) error {
	for _, key := range []string{"a", "b", "a"}[:1+w.random.IntN(3)] {
		if s.nest != nil && depth < 2 && w.random.IntN(3) == 0 {
			nested, outcome := maps.Clone(seen), w.outcome()
			switch err := s.nest(func(s statements) error { return cmp.Or(w.write(s, nested, depth+1), outcome) }); {
			case err == nil:
				maps.Copy(seen, nested)
			case !errors.Is(err, errChangedMind):
				return err
			}
		} else {
			n := 1 + w.random.IntN(1000)
			if err := s.add(key, n); err != nil {
				return err
			}
			seen[key] += n
		}
		if w.admitsOthers() {
			w.checkOutside()
		}
		if err := w.expect(s, "the transaction", key, seen[key]); err != nil {
			return err
		}
		if w.admitsOthers() {
			w.checkOutside()
		}
	}
	return nil
}

// startReader begins another request's transaction, which only reads, and returns a function that
// lets it end. An exclusive pool would keep it waiting for the member that a callback holds.
func (w *world) startReader() (end func()) {
	if !w.admitsOthers() || w.has("Pool") && !w.beginReturnsAtOnce() {
		return func() {}
	}
	outcome := w.outcome()
	next, stop := iter.Pull(func(yield func(struct{}) bool) {
		hasPaused := false
		_ = ways[w.way](w, func(s statements) error {
			err := w.expect(s, "another request", "a", w.committed["a"])
			if !hasPaused { // retry may run it again
				hasPaused = true
				yield(struct{}{})
			}
			return cmp.Or(err, outcome)
		})
	})
	next()
	return stop
}

// transact runs one transaction until it has its outcome, as any caller would, decorated or not.
func (w *world) transact() {
	var seen map[string]int
	outcome, err := w.outcome(), errDeadlock
	endReader := w.startReader()
	for errors.Is(err, errDeadlock) {
		err = ways[w.way](w, func(s statements) error {
			seen = maps.Clone(w.committed)
			if w.random.IntN(3) == 0 {
				endReader()
				endReader = w.startReader()
			}
			return cmp.Or(w.write(s, seen, 0), outcome)
		})
	}
	if is(w.T, err, outcome); outcome == nil {
		w.committed = seen
	}
	endReader()
}

// However a transaction travels and whatever fails, no statement is repeated alone, nothing
// dirty or stale is read, each failed rollback is counted, and the data ends as it would undecorated.
func TestTransactions(t *testing.T) {
	for way := range ways {
		for seed := range uint64(12) {
			t.Run(fmt.Sprint(way, "/", seed), func(t *testing.T) {
				stuck := time.AfterFunc(time.Minute, func() { panic(t.Name() + " waits for what its own transaction holds") })
				defer stuck.Stop()
				w := newWorld(t, way, seed)
				for range 8 {
					w.transact()
					w.checkOutside()
				}
				for key, want := range w.committed {
					for w.expect(through(t.Context(), w.base), "the database", key, want) != nil {
						continue
					}
				}
				for _, options := range w.options {
					if stats, ok := options.(*LedgerWithStats); ok && stats.Snapshot()["RollbackTx"].Errors != w.failedRollbacks {
						t.Errorf("stats counted %d failed rollbacks, want %d", stats.Snapshot()["RollbackTx"].Errors, w.failedRollbacks)
					}
				}
			})
		}
	}
}
