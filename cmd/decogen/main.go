// Command decogen writes typed decorators for Go interfaces, types and
// functions. It is meant to be run by go generate:
//
//	//go:generate go tool decogen --type Store --with log,hooks
//
// Run "decogen --help" for its flags and subcommands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"

	"github.com/urfave/cli/v2"
)

func main() {
	// A run is short and nearly all that it allocates stays in use, so the
	// collector has little to find.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	status := exitStatus(newApp().RunContext(ctx, os.Args), os.Stderr)
	stop()
	os.Exit(status)
}

// A usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// exitStatus reports err, and returns 0 for done, 1 for failed or stale, and 2
// for wrong usage.
func exitStatus(err error, stderr io.Writer) int {
	var unknownTopic cli.ExitCoder
	switch {
	case err == nil:
		return 0
	case errors.As(err, &usageError{}) || errors.As(err, &unknownTopic):
		fmt.Fprintf(stderr, "decogen: %v\nRun \"decogen --help\" for usage.\n", err)
		return 2
	}
	fmt.Fprintln(stderr, err)
	return 1
}
