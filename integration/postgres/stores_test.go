package postgres

import (
	"context"
	"database/sql"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// This file has the two implementations, which know nothing of decorators.

// The trigger holds up the commit of a request while the test has the advisory lock of its number.
// It stands for a slow disk or a synchronous standby, and like those it outlasts a request to cancel.
const schema = `
CREATE TABLE accounts (id int PRIMARY KEY, balance bigint NOT NULL DEFAULT 0);
CREATE TABLE payments (request bigint NOT NULL, account int NOT NULL, amount bigint NOT NULL);

CREATE FUNCTION wait_for_test() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	LOOP
		BEGIN
			PERFORM pg_advisory_xact_lock_shared(NEW.request);
			RETURN NULL;
		EXCEPTION WHEN query_canceled THEN NULL;
		END;
	END LOOP;
END $$;
CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON payments INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION wait_for_test();
`

const (
	getBalance    = `SELECT balance FROM accounts WHERE id = $1`
	addToBalance  = `UPDATE accounts SET balance = balance + $2 WHERE id = $1`
	recordPayment = `INSERT INTO payments (account, amount, request) VALUES ($1, $2, $3)`
	deposit       = `WITH added AS (` + addToBalance + `) ` + recordPayment
)

// pgxQueries is what sqlc writes for pgx.
type pgxQueries struct {
	db interface {
		Exec(context.Context, string, ...any) (pgconn.CommandTag, error)
		QueryRow(context.Context, string, ...any) pgx.Row
	}
}

func (q pgxQueries) GetBalance(ctx context.Context, id int) (balance int64, err error) {
	err = q.db.QueryRow(ctx, getBalance, id).Scan(&balance)
	return balance, err
}

func (q pgxQueries) AddToBalance(ctx context.Context, arg Payment) error {
	_, err := q.db.Exec(ctx, addToBalance, arg.Account, arg.Amount)
	return err
}

func (q pgxQueries) RecordPayment(ctx context.Context, arg Payment) error {
	_, err := q.db.Exec(ctx, recordPayment, arg.Account, arg.Amount, arg.Request)
	return err
}

func (q pgxQueries) Deposit(ctx context.Context, arg Payment) error {
	_, err := q.db.Exec(ctx, deposit, arg.Account, arg.Amount, arg.Request)
	return err
}

type pgxStore struct {
	pgxQueries
	pool *pgxpool.Pool
}

// ExecTx is serializable, so that there are conflicts to retry.
func (s pgxStore) ExecTx(ctx context.Context, fn func(Querier) error) error {
	return pgx.BeginTxFunc(ctx, s.pool, pgx.TxOptions{IsoLevel: pgx.Serializable}, func(tx pgx.Tx) error { return fn(pgxQueries{tx}) })
}

type sqlConn interface {
	ExecContext(context.Context, string, ...any) (sql.Result, error)
	QueryRowContext(context.Context, string, ...any) *sql.Row
}

type txKey struct{}

// sqlQueries runs each query in the transaction of its context, or else on conn.
type sqlQueries struct{ conn sqlConn }

func (q sqlQueries) on(ctx context.Context) sqlConn {
	if tx, ok := ctx.Value(txKey{}).(*sql.Tx); ok {
		return tx
	}
	return q.conn
}

func (q sqlQueries) GetBalance(ctx context.Context, id int) (balance int64, err error) {
	err = q.on(ctx).QueryRowContext(ctx, getBalance, id).Scan(&balance)
	return balance, err
}

func (q sqlQueries) AddToBalance(ctx context.Context, arg Payment) error {
	_, err := q.on(ctx).ExecContext(ctx, addToBalance, arg.Account, arg.Amount)
	return err
}

func (q sqlQueries) RecordPayment(ctx context.Context, arg Payment) error {
	_, err := q.on(ctx).ExecContext(ctx, recordPayment, arg.Account, arg.Amount, arg.Request)
	return err
}

func (q sqlQueries) Deposit(ctx context.Context, arg Payment) error {
	_, err := q.on(ctx).ExecContext(ctx, deposit, arg.Account, arg.Amount, arg.Request)
	return err
}

type sqlBank struct {
	sqlQueries
	db *sql.DB
}

func (b sqlBank) InTx(ctx context.Context, fn func(context.Context) error) error {
	tx, err := b.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if err := fn(context.WithValue(ctx, txKey{}, tx)); err != nil {
		return err
	}
	return tx.Commit()
}

type sqlTx struct {
	sqlQueries
	*sql.Tx
}

func (b sqlBank) Begin(ctx context.Context) (Tx, error) {
	tx, err := b.db.BeginTx(ctx, nil)
	if err != nil {
		return nil, err
	}
	return sqlTx{sqlQueries{tx}, tx}, nil
}
