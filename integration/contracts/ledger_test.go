package contracts_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"modernc.org/sqlite"

	. "github.com/decogen/decogen/integration/contracts"
)

var errDeadlock = errors.New("deadlock; the transaction is aborted")

// faulty connects to SQLite, and fails statements, begins and ends at random. As on a server, a
// failed statement aborts the transaction that it is in.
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

func (f *faulty) strikes() bool { return !f.calm && f.random.IntN(7) == 0 }

type faultyConn struct {
	driver.Conn
	*faulty
	tx      driver.Tx
	inTx    bool
	aborted bool
}

// strike decides whether a statement fails, before it has any effect.
func (c *faultyConn) strike(query string) error {
	switch {
	case query == "rollback":
		c.inTx, c.aborted = false, false
		return nil
	case strings.HasPrefix(query, "rollback to"):
		return nil
	case c.aborted:
		c.t.Errorf("made after its transaction had aborted: %s", query)
	}
	if !c.strikes() {
		c.inTx = query == "begin" || c.inTx && query != "commit"
		return nil
	}
	c.aborted = c.inTx && query != "commit" // a refused commit may be tried again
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
	if err := c.strike("begin"); err != nil {
		return nil, err
	}
	c.tx, err = c.Conn.(driver.ConnBeginTx).BeginTx(context.Background(), driver.TxOptions{})
	return c, err
}

// Commit ends the transaction even if it fails, as database/sql expects.
func (c *faultyConn) Commit() error {
	if c.inTx, c.aborted = false, false; c.strikes() {
		return errors.Join(errDeadlock, c.tx.Rollback())
	}
	return c.tx.Commit()
}

func (c *faultyConn) Rollback() error {
	if c.inTx, c.aborted = false, false; c.random.IntN(2) == 0 {
		return errors.Join(errDeadlock, c.tx.Rollback())
	}
	return c.tx.Rollback()
}

// A level is a transaction, or a savepoint in one.
type level struct {
	*sql.Tx
	isSavepoint, isOver bool
}

func (l *level) commit() error {
	if !l.isSavepoint {
		return l.Commit()
	}
	return l.end("release nested")
}

func (l *level) rollback() error {
	if !l.isSavepoint {
		return l.Rollback()
	}
	return l.end("rollback to nested; release nested")
}

func (l *level) end(statement string) error {
	if l.isOver {
		return sql.ErrTxDone
	}
	l.isOver = true
	_, err := l.Exec(statement)
	return err
}

// ledger is one member of a pool. It insists on transactions that it has begun itself.
type ledger struct {
	t     *testing.T
	db    *sql.DB
	own   map[*sql.Tx]bool
	bound *level
}

type txKey struct{}

// level returns the transaction that a call is in, or nil.
func (l ledger) level(ctx context.Context) *level {
	if in, ok := ctx.Value(txKey{}).(*level); ok {
		return in
	}
	return l.bound
}

func (l ledger) on(ctx context.Context) Querier {
	if in := l.level(ctx); in != nil {
		return in.Tx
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
func (l ledger) WithTx(tx *sql.Tx) Ledger { l.bound = &level{Tx: tx}; return l }
func (l ledger) Table() Statements        { return l }
func (l ledger) Commit() error            { return l.bound.commit() }
func (l ledger) Rollback() error          { return l.bound.rollback() }

// begin returns l, bound to a new transaction, or to a savepoint if the call is in one already.
func (l ledger) begin(ctx context.Context) (ledger, error) {
	if outer := l.level(ctx); outer != nil {
		l.check(outer.Tx)
		_, err := outer.Exec("savepoint nested")
		l.bound = &level{Tx: outer.Tx, isSavepoint: true}
		return l, err
	}
	tx, err := l.db.Begin()
	l.bound, l.own[tx] = &level{Tx: tx}, true
	return l, err
}

func (l ledger) Begin(ctx context.Context) (LedgerTx, error) { return l.begin(ctx) }

func (l ledger) BeginContext(ctx context.Context) (context.Context, error) {
	tx, err := l.begin(ctx)
	if err != nil {
		return ctx, err
	}
	return context.WithValue(ctx, txKey{}, tx.bound), nil
}

func (l ledger) CommitTx(ctx context.Context) error   { return l.level(ctx).commit() }
func (l ledger) RollbackTx(ctx context.Context) error { return l.level(ctx).rollback() }

func (l ledger) run(ctx context.Context, fn func(tx ledger) error) error {
	tx, err := l.begin(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	if err := fn(tx); err != nil {
		return err
	}
	return tx.Commit()
}

func (l ledger) Locked(ctx context.Context, fn func(*sql.Tx) error) error {
	return l.run(ctx, func(tx ledger) error { return fn(tx.bound.Tx) })
}

func (l ledger) InTx(ctx context.Context, fn func(context.Context) error) error {
	return l.run(ctx, func(tx ledger) error { return fn(context.WithValue(ctx, txKey{}, tx.bound)) })
}

func (l ledger) Atomically(ctx context.Context, fn func(Ledger) error) error {
	return l.run(ctx, func(tx ledger) error { return fn(tx) })
}

func (l ledger) WithTransaction(ctx context.Context, fn func(Session) error) error {
	return l.InTx(ctx, func(ctx context.Context) error { return fn(session{ctx}) })
}

type session struct{ context.Context }

func (session) SessionID() string { return "1" }

// ledgerConn makes savepoints of its nested transactions. A failed Commit leaves one open, and a
// Rollback directly after a Commit has nothing to undo.
type ledgerConn struct {
	ledger
	conn          *sql.Conn
	depth         int
	justCommitted bool
}

func (c *ledgerConn) Get(ctx context.Context, key string) (int, error) {
	c.justCommitted = false
	return c.GetOn(ctx, c.conn, key)
}

func (c *ledgerConn) Add(ctx context.Context, key string, n int) error {
	c.justCommitted = false
	return c.AddOn(ctx, c.conn, key, n)
}

// move changes the depth by step, with one statement for a transaction and another for a savepoint.
func (c *ledgerConn) move(ctx context.Context, step int, outermost, nested string) error {
	c.justCommitted = false
	if min(c.depth, c.depth+step) > 0 {
		outermost = nested
	}
	_, err := c.conn.ExecContext(ctx, outermost)
	if err == nil {
		c.depth += step
	}
	return err
}

func (c *ledgerConn) Begin(ctx context.Context) error {
	return c.move(ctx, 1, "begin", "savepoint nested")
}

func (c *ledgerConn) Commit(ctx context.Context) error {
	err := c.move(ctx, -1, "commit", "release nested")
	c.justCommitted = err == nil
	return err
}

func (c *ledgerConn) Rollback(ctx context.Context) error {
	if c.justCommitted {
		c.justCommitted = false
		return sql.ErrTxDone
	}
	return c.move(ctx, -1, "rollback", "rollback to nested; release nested")
}
