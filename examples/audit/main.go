// Audit writes the commands of two devices to SQLite with one shared hook, and
// then replays the recorded run on new devices.
package main

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"io"
	"log/slog"

	_ "modernc.org/sqlite"

	"github.com/decogen/decogen/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(out io.Writer) error {
	ctx := context.Background()
	db, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1) // each connection would have a database of its own
	if _, err := db.ExecContext(ctx, "CREATE TABLE audit (id INTEGER PRIMARY KEY, method TEXT, args TEXT)"); err != nil {
		return err
	}

	// One function serves both interfaces. If the row cannot be written, the
	// command is refused.
	audit := func(ctx context.Context, method string, args []slog.Attr) error {
		_, err := db.ExecContext(ctx, "INSERT INTO audit (method, args) VALUES (?, ?)", method, fmt.Sprint(args))
		return err
	}
	var tape bytes.Buffer
	h := ChainHeater(heater{limit: 90}, HeaterWithHooks{Before: audit}.Wrap, HeaterWithRecord{Out: &tape}.Wrap)
	v := ChainValve(valve{}, ValveWithHooks{Before: audit}.Wrap, ValveWithRecord{Out: &tape}.Wrap)

	_ = h.Set(ctx, 80)
	_, _ = v.Open(ctx, 50)
	_ = h.Set(ctx, 120)
	_ = h.Off(ctx)

	fmt.Fprintln(out, "# The audit table")
	if err := printAudit(ctx, out, db); err != nil {
		return err
	}
	fmt.Fprintf(out, "\n# The tape\n%s\n# Replays\n", &tape)
	fmt.Fprintln(out, "the same valve:", ReplayValve(ctx, bytes.NewReader(tape.Bytes()), valve{}))
	fmt.Fprintln(out, "the same heater:", ReplayHeater(ctx, bytes.NewReader(tape.Bytes()), heater{limit: 90}))
	fmt.Fprintln(out, "a weaker heater:", ReplayHeater(ctx, bytes.NewReader(tape.Bytes()), heater{limit: 60}))
	return nil
}

func printAudit(ctx context.Context, out io.Writer, db *sql.DB) error {
	rows, err := db.QueryContext(ctx, "SELECT method, args FROM audit ORDER BY id")
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var method, args string
		if err := rows.Scan(&method, &args); err != nil {
			return err
		}
		fmt.Fprintln(out, method, args)
	}
	return rows.Err()
}
