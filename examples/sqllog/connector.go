package main

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"log/slog"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"
)

// One directive covers the whole driver. database/sql asks each value for its
// optional interfaces, so the decorators must have just those that it has.
//
//go:generate go tool decogen --from database/sql/driver --type Connector --with log,otel,prometheus --follow Conn,Stmt,Tx,Rows --stream Query* --attr query --only Connect,Prepare*,Exec*,Query*,Begin*,Commit,Rollback --optional io.Closer,Conn:ExecerContext,Conn:QueryerContext,Conn:ConnPrepareContext,Conn:ConnBeginTx,Conn:Pinger,Conn:SessionResetter,Conn:Validator,Conn:NamedValueChecker,Stmt:StmtExecContext,Stmt:StmtQueryContext,Stmt:NamedValueChecker,Rows:RowsNextResultSet,Rows:RowsColumnTypeScanType,Rows:RowsColumnTypeDatabaseTypeName,Rows:RowsColumnTypeLength,Rows:RowsColumnTypeNullable,Rows:RowsColumnTypePrecisionScale

// openDB returns a database whose statements, transactions and result sets are
// logged, traced and timed.
func openDB(connector driver.Connector, logger *slog.Logger, traces trace.TracerProvider, metrics prometheus.Registerer) *sql.DB {
	return sql.OpenDB(ChainConnector(connector,
		ConnectorWithOTel{TracerProvider: traces}.Wrap,
		ConnectorWithPrometheus{Registerer: metrics, Namespace: "sql", Lazy: true}.Wrap,
		ConnectorWithLog{Logger: logger}.Wrap,
	))
}

// dsnConnector is for a driver that has no Connector of its own.
type dsnConnector struct {
	driver driver.Driver
	dsn    string
}

func (c dsnConnector) Connect(context.Context) (driver.Conn, error) { return c.driver.Open(c.dsn) }
func (c dsnConnector) Driver() driver.Driver                        { return c.driver }
