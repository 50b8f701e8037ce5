// Sqllog logs, traces and times all that database/sql asks of a SQLite database.
// To do the same for yours, copy connector.go.
package main

import (
	"context"
	"database/sql"
	"fmt"
	"io"

	"github.com/prometheus/client_golang/prometheus"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"modernc.org/sqlite"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	spans, registry := tracetest.NewSpanRecorder(), prometheus.NewRegistry()
	traces := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))
	db := openDB(dsnConnector{&sqlite.Driver{}, ":memory:"}, demo.Logger(out), traces, registry)
	defer db.Close()
	db.SetMaxOpenConns(1) // each connection would have a database of its own

	fmt.Fprintln(out, "# The log")
	if _, err := db.Exec("CREATE TABLE users (name UNIQUE, password)"); err != nil {
		return err
	}
	ctx, request := traces.Tracer("sqllog").Start(context.Background(), "request")
	defer request.End()
	if err := signUp(ctx, db, "ann", "hunter2"); err != nil {
		return err
	}
	_ = signUp(ctx, db, "ann", "hunter3") // the name is taken
	if err := listUsers(ctx, db); err != nil {
		return err
	}

	fmt.Fprintln(out, "\n# The spans, and whether each is part of the request")
	for _, span := range spans.Ended() {
		fmt.Fprintln(out, span.Name(), span.Status().Code, span.Parent().TraceID() == request.SpanContext().TraceID())
	}
	fmt.Fprintln(out, "\n# The calls that were timed")
	return printCounts(out, registry)
}

func signUp(ctx context.Context, db *sql.DB, name, password string) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if _, err := tx.ExecContext(ctx, "INSERT INTO users VALUES (:name, :password)", sql.Named("name", name), sql.Named("password", password)); err != nil {
		return err
	}
	return tx.Commit()
}

func listUsers(ctx context.Context, db *sql.DB) error {
	stmt, err := db.PrepareContext(ctx, "SELECT name FROM users")
	if err != nil {
		return err
	}
	defer func() { _ = stmt.Close() }()
	rows, err := stmt.QueryContext(ctx)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(new(string)); err != nil {
			return err
		}
	}
	return rows.Err()
}

func printCounts(out io.Writer, registry *prometheus.Registry) error {
	families, err := registry.Gather()
	for _, family := range families {
		for _, series := range family.GetMetric() {
			if labels := series.GetLabel(); series.GetHistogram() != nil { // interface, method, name, outcome
				fmt.Fprintf(out, "%s.%s %s: %d\n", labels[0].GetValue(), labels[1].GetValue(), labels[3].GetValue(), series.GetHistogram().GetSampleCount())
			}
		}
	}
	return err
}
