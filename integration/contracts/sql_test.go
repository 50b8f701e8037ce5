package contracts_test

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"path/filepath"
	"testing"

	"modernc.org/sqlite"

	. "github.com/decogen/decogen/integration/contracts"
)

// sqliteFile connects to the database at its path.
type sqliteFile string

func (f sqliteFile) Driver() driver.Driver { return &sqlite.Driver{} }

func (f sqliteFile) Connect(context.Context) (driver.Conn, error) {
	conn, err := f.Driver().Open(string(f))
	return picky{conn, conn.(driver.QueryerContext)}, err
}

// picky leaves Exec and its arguments to database/sql, as many drivers do.
type picky struct {
	driver.Conn
	driver.QueryerContext
}

func (picky) CheckNamedValue(*driver.NamedValue) error { return driver.ErrSkip }

func (picky) ExecContext(context.Context, string, []driver.NamedValue) (driver.Result, error) {
	return nil, driver.ErrSkip
}

func TestDriver(t *testing.T) {
	throughEach(t, func(t *testing.T, wrap wrapper[driver.Connector]) {
		var stats ConnectorWithStats
		db := sql.OpenDB(stats.Wrap(wrap(sqliteFile(filepath.Join(t.TempDir(), "db")), nil)))
		defer db.Close()
		must(db.Exec("create table t (n integer primary key)"))(t)
		for n, end := range []func(*sql.Tx) error{(*sql.Tx).Commit, (*sql.Tx).Rollback, (*sql.Tx).Commit} {
			tx := must(db.BeginTx(t.Context(), nil))(t)
			must(tx.Exec("insert into t values (?)", n))(t)
			is(t, end(tx), nil)
		}

		rows := must(db.QueryContext(t.Context(), "select n from t where n >= ? order by n", 0))(t)
		var got []int
		for rows.Next() {
			got = append(got, 0)
			is(t, rows.Scan(&got[len(got)-1]), nil)
		}
		is(t, rows.Err(), nil)
		equal(t, got, []int{0, 2})
		is(t, db.QueryRow("select n from t where n = 1").Scan(new(int)), sql.ErrNoRows)

		equal(t, stats.Snapshot()["Tx.Commit"].Calls, 2)
		equal(t, stats.Snapshot()["Rows.Next"].Calls, 4)
		for key, figures := range stats.Snapshot() {
			if figures.Errors > 0 {
				t.Errorf("%s counted a signal as a failure", key)
			}
		}
	}, &ConnectorWithRecover{}, &ConnectorWithOTel{}, &ConnectorWithPrometheus{}, &ConnectorWithStats{}, &ConnectorWithLog{}, &ConnectorWithTree{},
		&ConnectorWithHooks{}, &ConnectorWithIntercept{}, &ConnectorWithValidate{}, &ConnectorWithRetry{},
		&ConnectorWithRateLimit{}, &ConnectorWithBreaker{}, &ConnectorWithTimeout{}, &ConnectorWithLock{})
}
