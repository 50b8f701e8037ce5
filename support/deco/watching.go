package deco

import (
	"context"
	"io"
	"log/slog"
	"sync/atomic"
	"time"
)

// Log writes a record of each call, with its secrets masked. Every option may be left out.
//
// The message of a record is the label of the method, such as "Store.Get". Its keys, where
// they apply, are name, args, results, duration, and then error, signal, or panic and stack.
// If the logger takes the level Debug, there is also a record as each call starts.
type Log struct {
	// Logger receives the records. The default is slog.Default() at the time of each call.
	Logger *slog.Logger
	// Name, if set, tells this decorator from others of the same interface.
	Name string
	// Level is the level of a success. Errors and panics are logged at Error.
	Level slog.Level
	// Slow, if set, raises a call that takes longer to Warn.
	Slow time.Duration
	// Expected, if set, picks the errors that are logged at Level.
	Expected func(error) bool
	// OmitValues leaves out arguments and results.
	OmitValues bool
	// Source gives records the caller's position, for a handler with AddSource. It costs a
	// walk of the stack for each call.
	Source bool
	// LevelOf, if set, replaces Level and Expected. It is asked before each call with a nil
	// error, for the level of a success, and again if the call fails.
	LevelOf func(method string, err error) slog.Level
	// LoggerOf, if set, returns a request's own logger, or nil for Logger.
	LoggerOf func(ctx context.Context) *slog.Logger
	// Attrs, if set, returns attributes to add to each record, such as a request's ID. They
	// are not masked.
	Attrs func(ctx context.Context) []slog.Attr
	// Render, if set, says how to log a value that is logged whole. Its result is masked too.
	Render func(value any) (slog.Value, bool)
	// Details adds to each record what the layers below did: attempts, cache, waited,
	// refused, fallback and timeout.
	Details bool
	// ErrorsOnce writes a failure at Level, and a panic without its stack, if a logged call
	// inside this one, on any interface, has written it at Error already. It is the same failure
	// if errors.Is says so, or if it is the same panic, still unwinding. A call is inside another
	// if it got its context from it. LevelOf still has the last word.
	ErrorsOnce bool
	// Stuck, if set, gives a call that is still running after this long one record at Warn, such
	// as "Store.Get still running", with its arguments as they were before the call. That is
	// written on another goroutine, and so Attrs is called there.
	Stuck time.Duration
	// MaxText is the most bytes that are shown of a text. The default is 1,024. The limit on a
	// whole value rises to fit.
	MaxText int
}

// Tree prints each call as it starts and as it ends, indented below its caller, for people
// to read.
type Tree struct {
	// Out receives the lines. The default is os.Stderr.
	Out io.Writer
	// Depth counts the depth of methods that have no context to carry it. Decorators that
	// share one indent as one tree.
	Depth *atomic.Int32
}

// IsLayer makes a Log a [Layer].
func (Log) IsLayer() {}

// IsLayer makes a Tree a [Layer].
func (Tree) IsLayer() {}
