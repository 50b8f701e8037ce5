package postgres

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/decogen/decogen/internal/testutil"
)

// Any call may fail, so nothing here depends on how fast the machine is: the test notes what
// each caller was told, and in the end compares that with the database.
func TestTransfers(t *testing.T) {
	s := startServer(t)
	goroutines := runtime.NumGoroutine()
	t.Run("through", func(t *testing.T) {
		for name, connect := range map[string]func(*testing.T, string) *app{"pgx": throughPgx, "database_sql": throughDatabaseSQL} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				b := openBank(t, s, name, connect)
				b.transferDuringFaults()
				b.interruptCommits()
				b.waitForDatabase()
				b.checkPayments()
				b.checkReads()
				b.checkLeaks()
			})
		}
	})
	if !eventually(func() bool { return runtime.NumGoroutine() <= goroutines }) {
		var stacks strings.Builder
		testutil.Must(t, pprof.Lookup("goroutine").WriteTo(&stacks, 1))
		t.Errorf("there were %d goroutines, and now there are these:\n%s", goroutines, &stacks)
	}
}

const (
	busyAccounts = 24 // those after them are written once, so that nothing evicts them by luck
	allAccounts  = 60
)

// A bank is one app, with its own database.
type bank struct {
	*testing.T
	*app
	admin *pgx.Conn // for one goroutine at a time

	lastRequest atomic.Int64
	confirmed   sync.Map // the number of payments of each request that has returned nil
}

func openBank(t *testing.T, s server, name string, connect func(*testing.T, string) *app) *bank {
	_, err := s.connect(t, "postgres").Exec(t.Context(), "CREATE DATABASE "+name+" TEMPLATE template0")
	testutil.Must(t, err)
	b := &bank{T: t, app: connect(t, s.url(name, "app")), admin: s.connect(t, name)}
	b.exec(schema)
	b.exec(`INSERT INTO accounts (id) SELECT generate_series(0, $1::int - 1)`, allAccounts)
	return b
}

// exec returns the number of rows.
func (b *bank) exec(query string, args ...any) int64 {
	b.Helper()
	result, err := b.admin.Exec(b.Context(), query, args...)
	testutil.Must(b, err)
	return result.RowsAffected()
}

// collect returns a result of two columns as a map.
func (b *bank) collect(query string) map[int64]int64 {
	b.Helper()
	var key, value int64
	all := map[int64]int64{}
	rows, _ := b.admin.Query(b.Context(), query) // ForEachRow has its error
	_, err := pgx.ForEachRow(rows, []any{&key, &value}, func() error { all[key] = value; return nil })
	testutil.Must(b, err)
	return all
}

// appBackends ends a query about the server's processes that serve the app.
const appBackends = ` FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'app'`

// An operation changes the balance of first, and perhaps that of second, which is the higher number.
type operation func(ctx context.Context, request int64, first, second int) error

// operations returns a transfer in each sort of transaction, and last a deposit.
func (b *bank) operations() (all []operation) {
	confirm := func(request int64, payments int64, err error) error {
		if err == nil {
			b.confirmed.Store(request, payments)
		}
		return err
	}
	for _, inTx := range b.transactions {
		all = append(all, func(ctx context.Context, request int64, first, second int) error {
			return confirm(request, 2, inTx(ctx, func(ctx context.Context, q Querier) error {
				for _, p := range []Payment{{request, first, -request}, {request, second, request}} {
					if err := q.AddToBalance(ctx, p); err != nil {
						return err
					}
					if err := q.RecordPayment(ctx, p); err != nil {
						return err
					}
				}
				_, err := q.GetBalance(ctx, first) // which must not be cached
				return err
			}))
		})
	}
	return append(all, func(ctx context.Context, request int64, first, _ int) error {
		return confirm(request, 1, b.queries.Deposit(ctx, Payment{request, first, request}))
	})
}

// transferDuringFaults has workers transfer and read, and give up at random, while backends are ended.
func (b *bank) transferDuringFaults() {
	const workers, successesOfEach, enoughFaults = 12, 25, 10
	var cancelled, ended, busy atomic.Int64
	ctx, stop := context.WithTimeout(b.Context(), 3*patience)
	defer stop()
	var group sync.WaitGroup
	defer group.Wait()
	busy.Store(workers)
	for worker := range uint64(workers) {
		group.Go(func() {
			defer busy.Add(-1)
			random := rand.New(rand.NewPCG(1, worker))
			for successes := 0; successes < successesOfEach || min(cancelled.Load(), ended.Load()) < enoughFaults; {
				switch err := b.operateAtRandom(ctx, random); {
				case ctx.Err() != nil:
					b.Errorf("a worker is stuck after %d successes: %v", successes, err)
					return
				case err == nil:
					successes++
				case errors.Is(err, context.Canceled):
					cancelled.Add(1)
				default:
					time.Sleep(5 * time.Millisecond) // the circuit may be open
				}
			}
		})
	}
	for busy.Load() > 0 {
		time.Sleep(10 * time.Millisecond)
		if ended.Load() < b.lastRequest.Load()/10 { // by the clock, it could keep a slow machine from getting anything done
			const oneThatWorks = `SELECT pid` + appBackends + ` AND state <> 'idle' ORDER BY random() LIMIT 1`
			ended.Add(b.exec(`SELECT pg_terminate_backend(pid) FROM (` + oneThatWorks + `) AS one`))
		}
	}
	b.Logf("%d requests, of which %d were cancelled; %d backends were ended", b.lastRequest.Load(), cancelled.Load(), ended.Load())
}

func (b *bank) operateAtRandom(ctx context.Context, random *rand.Rand) error {
	first := random.IntN(busyAccounts - 1)
	second, operations := first+1+random.IntN(busyAccounts-1-first), b.operations()
	defer b.read(ctx, first, second)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if random.IntN(4) == 0 {
		defer time.AfterFunc(time.Duration(random.IntN(20_000))*time.Microsecond, cancel).Stop()
	}
	return operations[random.IntN(len(operations))](ctx, b.lastRequest.Add(1), first, second)
}

// read brings the balances of the accounts into both caches, and reports whether it could.
func (b *bank) read(ctx context.Context, accounts ...int) (ok bool) {
	ok = true
	for _, id := range accounts {
		for _, q := range []Querier{b.queries, b.replica} {
			_, err := q.GetBalance(ctx, id)
			ok = ok && err == nil
		}
	}
	return ok
}

// interruptCommits makes sure of what chance may not bring: that each sort of operation is
// interrupted, in each way, while the server is committing it.
func (b *bank) interruptCommits() {
	account := busyAccounts
	for i, operate := range b.operations() {
		interruptions := []func(cancel func(), request int64){
			func(cancel func(), _ int64) { cancel() },
			func(_ func(), request int64) { b.exec(`SELECT pg_terminate_backend(pid)`+waitingCommits, request) },
		}
		if i == 0 { // a transaction in a callback, which is retried as a whole
			interruptions = append(interruptions, func(func(), int64) {}) // until the timeout decorator gives up
		}
		for _, interrupt := range interruptions {
			if !eventually(func() bool { return b.interruptCommit(operate, account, interrupt) }) {
				b.Fatalf("no operation on account %d has got as far as its commit", account)
			}
			account += 2
		}
	}
}

// waitingCommits ends a query about the processes that the trigger holds up for a request.
const waitingCommits = ` FROM pg_locks WHERE locktype = 'advisory' AND NOT granted AND objid::bigint = $1
	AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`

// interruptCommit holds up the commit of an operation until its caller, or a retry, has given up on it, and
// somebody has read the old balances. It reports false if the operation has failed before its commit.
func (b *bank) interruptCommit(operate operation, account int, interrupt func(cancel func(), request int64)) bool {
	request := b.lastRequest.Add(1)
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	running, returned := context.WithCancel(context.Background())

	b.exec(`SELECT pg_advisory_lock($1)`, request)
	go func() {
		defer returned()
		_ = operate(ctx, request, account, account+1) // it is noted if it succeeds
	}()
	defer func() {
		b.exec(`SELECT pg_advisory_unlock($1)`, request)
		<-running.Done()
	}()

	isCommitting := func() bool { return b.exec(`SELECT pid`+waitingCommits, request) > 0 }
	eventually(func() bool { return running.Err() != nil || isCommitting() })
	if !isCommitting() {
		return false
	}
	select {
	case <-b.retries: // of an earlier attempt
	default:
	}
	interrupt(cancel, request)
	select {
	case <-running.Done():
	case <-b.retries:
	}
	for range 10 { // a read may get a connection that was ended
		if b.read(b.Context(), account, account+1) {
			break
		}
	}
	return true
}

// waitForDatabase waits until the server has finished what its clients have given up on.
func (b *bank) waitForDatabase() {
	if !eventually(func() bool { return b.exec(`SELECT pid`+appBackends+` AND state <> 'idle'`) == 0 }) {
		b.Fatal("a transaction has been left open")
	}
}

func (b *bank) checkPayments() {
	for request, times := range b.collect(`SELECT request, count(*) FROM payments GROUP BY request, account HAVING count(*) > 1`) {
		b.Errorf("request %d was carried out %d times", request, times)
	}
	recorded := b.collect(`SELECT request, count(*) FROM payments GROUP BY request`)
	for request, payments := range b.confirmed.Range {
		if got := recorded[request.(int64)]; got < payments.(int64) {
			b.Errorf("request %d succeeded, but has %d of its %d payments", request, got, payments)
		}
	}
	sums := b.collect(`SELECT account, sum(amount)::bigint FROM payments GROUP BY account`)
	for id, balance := range b.collect(`SELECT id, balance FROM accounts`) {
		if balance != sums[id] {
			b.Errorf("account %d has %d, but its payments come to %d", id, balance, sums[id])
		}
	}
}

// The caches have no TTL, so what is stale for longer than a write is in doubt is stale for good.
func (b *bank) checkReads() {
	balances := b.collect(`SELECT id, balance FROM accounts`)
	var stale []string
	areFresh := func() bool {
		stale = nil
		for name, q := range map[string]Querier{"the app": b.queries, "the replica": b.replica} {
			for id, balance := range balances {
				if got, err := q.GetBalance(b.Context(), int(id)); err != nil || got != balance {
					stale = append(stale, fmt.Sprintf("%s gives %d, %v for account %d, which has %d", name, got, err, id, balance))
				}
			}
		}
		return len(stale) == 0
	}
	if !eventually(areFresh) {
		b.Errorf("reads have stayed stale:\n%s", strings.Join(stale, "\n"))
	}
	if before := b.hits(); !eventually(func() bool { areFresh(); return b.hits() > before }) {
		b.Error("the cache serves nothing, so that says little")
	}
}

func (b *bank) checkLeaks() {
	if !b.slots.TryAcquire(slotCount) {
		b.Error("a slot of the bulkhead has not been released")
	}
	if !eventually(func() bool { return b.connections() == 0 }) {
		b.Fatalf("%d connections are still in use", b.connections())
	}
	b.close()
	if !eventually(func() bool { return b.exec(`SELECT pid`+appBackends) == 0 }) {
		b.Error("a connection is open after its pool has been closed")
	}
}
