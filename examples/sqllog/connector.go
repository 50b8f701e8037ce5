package main

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"log/slog"

	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/trace"
)

// One directive covers the whole driver.
//
//go:generate go tool decogen --config driver.yaml

// Each optional interface doubles the code that picks among them, so those that drivers
// have together are listed as one.
type (
	direct interface {
		driver.ExecerContext
		driver.QueryerContext
	}
	cancellable interface {
		driver.ConnPrepareContext
		driver.ConnBeginTx
	}
)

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
