package contracts_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"math/rand/v2"
	"testing"

	"modernc.org/sqlite"

	. "github.com/decogen/decogen/integration/contracts"
)

var errDeadlock = errors.New("deadlock; the transaction is aborted")

// faulty connects to SQLite, and fails statements at random before they have any effect.
// As on a server, a failure aborts the transaction that it is in.
type faulty struct {
	t      *testing.T
	path   string
	random *rand.Rand
	calm   bool
}

func (*faulty) Driver() driver.Driver { return &sqlite.Driver{} }

func (f *faulty) Connect(context.Context) (driver.Conn, error) {
	conn, err := f.Driver().Open(f.path + "?_pragma=journal_mode(WAL)&_pragma=synchronous(OFF)")
	return &faultyConn{Conn: conn, faulty: f}, err
}

type faultyConn struct {
	driver.Conn
	*faulty
	tx      driver.Tx
	aborted bool
}

func (c *faultyConn) strike(query string) error {
	if c.aborted {
		c.t.Errorf("made after its transaction had aborted: %s", query)
	}
	if c.calm || c.random.IntN(6) > 0 {
		return nil
	}
	c.aborted = c.tx != nil
	return errDeadlock
}

func (c *faultyConn) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if err := c.strike(query); err != nil {
		return nil, err
	}
	return c.Conn.(driver.ExecerContext).ExecContext(ctx, query, args)
}

func (c *faultyConn) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	if err := c.strike(query); err != nil {
		return nil, err
	}
	return c.Conn.(driver.QueryerContext).QueryContext(context.WithoutCancel(ctx), query, args)
}

func (c *faultyConn) Begin() (_ driver.Tx, err error) {
	c.tx, err = c.Conn.(driver.ConnBeginTx).BeginTx(context.Background(), driver.TxOptions{})
	return c, err
}

func (c *faultyConn) Commit() error   { return c.end(c.tx.Commit) }
func (c *faultyConn) Rollback() error { return c.end(c.tx.Rollback) }

func (c *faultyConn) end(end func() error) error {
	c.tx, c.aborted = nil, false
	return end()
}

// ledger is one member of a pool. It insists on transactions that it has begun itself.
type ledger struct {
	t     *testing.T
	db    *sql.DB
	own   map[*sql.Tx]bool
	bound *sql.Tx
}

type txKey struct{}

func (l ledger) on(ctx context.Context) Querier {
	if tx, ok := ctx.Value(txKey{}).(*sql.Tx); ok {
		return tx
	} else if l.bound != nil {
		return l.bound
	}
	return l.db
}

func (l ledger) check(on Querier) {
	if tx, ok := on.(*sql.Tx); ok && !l.own[tx] {
		l.t.Error("a statement was sent to another member than its transaction's")
	}
}

func (l ledger) GetOn(ctx context.Context, on Querier, key string) (n int, err error) {
	l.check(on)
	err = on.QueryRowContext(ctx, "select coalesce(sum(n), 0) from entries where key = ?", key).Scan(&n)
	return n, err
}

func (l ledger) AddOn(ctx context.Context, on Querier, key string, n int) error {
	l.check(on)
	_, err := on.ExecContext(ctx, "insert into entries values (?, ?)", key, n)
	return err
}

func (l ledger) Get(ctx context.Context, key string) (int, error) {
	return l.GetOn(ctx, l.on(ctx), key)
}
func (l ledger) Add(ctx context.Context, key string, n int) error {
	return l.AddOn(ctx, l.on(ctx), key, n)
}
func (l ledger) GetIn(ctx context.Context, tx *sql.Tx, key string) (int, error) {
	return l.GetOn(ctx, tx, key)
}
func (l ledger) AddIn(ctx context.Context, tx *sql.Tx, key string, n int) error {
	return l.AddOn(ctx, tx, key, n)
}
func (l ledger) WithTx(tx *sql.Tx) Ledger { l.bound = tx; return l }
func (l ledger) Commit() error            { return l.bound.Commit() }
func (l ledger) Rollback() error          { return l.bound.Rollback() }

func (l ledger) Begin(context.Context) (_ LedgerTx, err error) {
	l.bound, err = l.db.Begin()
	l.own[l.bound] = true
	return l, err
}

func (l ledger) Locked(ctx context.Context, fn func(*sql.Tx) error) error {
	tx, err := l.Begin(ctx)
	return finish(tx, err, func() error { return fn(tx.(ledger).bound) })
}

func (l ledger) InTx(ctx context.Context, fn func(context.Context) error) error {
	return l.Locked(ctx, func(tx *sql.Tx) error { return fn(context.WithValue(ctx, txKey{}, tx)) })
}

func (l ledger) Atomically(ctx context.Context, fn func(Ledger) error) error {
	return l.Locked(ctx, func(tx *sql.Tx) error { return fn(l.WithTx(tx)) })
}

// finish commits tx if work succeeds, unless its begin has failed with err.
func finish(tx LedgerTx, err error, work func() error) error {
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := work(); err != nil {
		return err
	}
	return tx.Commit()
}
