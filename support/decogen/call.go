// Package decogen holds the code that generated decorators share. You do not need to call it
// yourself: you configure a decorator through its generated options, such as StoreWithLog.
// This page is for reading generated code.
//
// # A generated method
//
// Most decorators that watch a call have the same four steps. This is the log decorator's Get:
//
//	args := func(v *decogen.Scalars) []slog.Attr { return []slog.Attr{v.String("id", id)} }
//	call := d.log.Begin(ctx, decogenStore_Get, args) // 1. note the time
//	defer call.End(args)                             // 2. report a panic, and let it go on
//	user, err = d.next.Get(call.Context(ctx), id)    // 3. make the real call
//	if call.Returned(err) {                          // 4. report the outcome
//		call.Write(args, decogenStoreAttrOfUser(&d.log.Values, "user", user))
//	}
//
// The arguments are passed as a function, an [Args], so that nothing is formatted for a record
// that is not written. It is also how a secret argument is found, and masked, in an error's text.
//
// # Terms
//
// A kind is a sort of decorator, such as log or retry. A signal is an error that is an ordinary
// answer, such as io.EOF from Read: the caller gets it, but no decorator counts it as a failure
// (see [Fault]). A stream is a result that is used after the method has returned, such as a
// reader or an iterator. To mask a value is to replace it with [REDACTED].
//
// # Where the code is
//
// This package is a thin front. Most of its types are aliases, whose methods are documented in
// the package that does the job: logs, hooks, trees and tapes for those kinds, values for what is
// shown, streams for streams, txs for transactions, guards for the kinds that refuse a call, and
// reports for what one decorator tells another.
// The packages below this one, such as decootel, each adapt one library.
//
// If your module has its own copy of this package, in internal/decogen, that has only the files
// that your decorators use. decogen rewrites the copy, so do not edit it.
//
// # Compatibility
//
// The API only grows, so that a module can be regenerated one directive at a time. Generated code
// names the fields of each struct that it fills in, so those may gain fields. What only the output
// of earlier releases uses is deprecated, and stands in files whose names end in _released.go.
//
// # Functions that are never called
//
// Generated code imports this package, and not the ones behind it. The compiler can then inline
// a method of those only if this package has inlined it too. So a few functions here, such as
// inlineLog, call such methods and never run. Each must save 10% of a benchmarked call, and says what it saves.
package decogen

import (
	"context"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// Version rises with each release that changes the support code. A copy records it, so that an older
// decogen can tell that the copy is newer.
const Version = 4

// PanicError stands for a panic where an option takes an error, as the Observer of prometheus does.
type PanicError = calls.PanicError

// Now reads the monotonic clock, for measuring how long a call takes. Only the difference of two
// readings has a meaning.
func Now() time.Duration { return calls.Now() }

// Context returns ctx, or context.Background() if that is nil. A method may accept a nil context, so
// its decorators must too.
func Context(ctx context.Context) context.Context { return calls.Context(ctx) }

// AsContext returns an argument whose own type is a context, such as a *gin.Context, as a
// context.Context. For a nil one it returns context.Background().
func AsContext[C context.Context](carrier C) context.Context { return calls.AsContext(carrier) }

// ContextOf returns the context that an argument carries, as an *http.Request does. If the argument is
// nil, or its Context method panics, it returns context.Background().
func ContextOf[C interface{ Context() context.Context }](carrier C) context.Context {
	return calls.ContextOf(carrier)
}

// WithContext returns carrier with ctx in place of its context. It returns carrier itself if that is
// nil, or has ctx already.
func WithContext[C interface{ WithContext(context.Context) C }](carrier C, ctx context.Context) C {
	return calls.WithContext(carrier, ctx)
}

// Failure converts a result of a specific error type to an error. The zero value, such as a nil
// *MyError, is a success and gives nil, which a plain conversion would not.
func Failure[E error](result E) error { return calls.Failure(result) }

// ErrorText returns err.Error(), or a placeholder if that panics, as it may for a nil pointer.
func ErrorText(err error) string { return calls.ErrorText(err) }

// AtEOF marks io.EOF as a signal, for a method that reads a stream. It returns any other error as it
// is. The result is for [Fault] and the decorators, and never goes back to the caller.
func AtEOF(err error) error { return calls.AtEOF(err) }

// Signal is like [AtEOF], for an error that is or wraps sentinel, which the flag --signal has named.
func Signal(err, sentinel error) error { return calls.Signal(err, sentinel) }

// Fault returns err if it is a failure, and nil if it is a signal. The signals are the errors that
// have been marked, as by [AtEOF] and [Signal], and driver.ErrSkip, driver.ErrRemoveArgument,
// fs.SkipDir and fs.SkipAll.
func Fault(err error) error { return calls.Fault(err) }

// IsAbort reports whether the value of a panic is http.ErrAbortHandler. That is how a handler cuts a
// response short, so it is a signal and no failure.
func IsAbort(value any) bool { return calls.IsAbort(value) }

// IsAnswer reports whether err is what a healthy file system, file or connection says: that a path is
// no good, or that a deadline which the caller set has passed. It is no reason to use a fallback.
func IsAnswer(err error) bool { return calls.IsAnswer(err) }

// IsFinal reports whether making the call again would change nothing: err is an answer (see
// [IsAnswer]), or is driver.ErrBadConn.
func IsFinal(err error) bool { return calls.IsFinal(err) }
