// Package demo holds what the examples share.
package demo

import (
	"io"
	"log"
	"log/slog"
	"os"
)

// Main runs an example on standard output.
func Main(run func(io.Writer) error) {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// Logger returns a logger that leaves out times and stacks, to keep an
// example's output short.
func Logger(out io.Writer) *slog.Logger {
	return slog.New(slog.NewTextHandler(out, &slog.HandlerOptions{
		ReplaceAttr: func(groups []string, attr slog.Attr) slog.Attr {
			if len(groups) == 0 && (attr.Key == slog.TimeKey || attr.Key == "stack") {
				return slog.Attr{}
			}
			return attr
		},
	}))
}
