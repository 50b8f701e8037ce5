// Package decogen is what generated decorators call. Each name leads to the package
// that does the job, and is documented there.
//
// The API only grows, so that a module can be regenerated one directive at a time.
// For the same reason a struct that generated options are converted to, such as
// LogOptions, never gains a field.
//
// The compiler inlines a method of a package that is not imported only if the package
// in between has. So the methods on the path of each call are called here too, by
// functions that never run.
package decogen

import (
	"context"
	"time"

	"github.com/decogen/decogen/support/calls"
)

// Version rises with each release that changes the support code.
const Version = 3

// PanicError stands for a panic where an option takes an error.
type PanicError = calls.PanicError

func Now() time.Duration                                     { return calls.Now() }
func Context(ctx context.Context) context.Context            { return calls.Context(ctx) }
func AsContext[C context.Context](carrier C) context.Context { return calls.AsContext(carrier) }

func ContextOf[C interface{ Context() context.Context }](carrier C) context.Context {
	return calls.ContextOf(carrier)
}

func WithContext[C interface{ WithContext(context.Context) C }](carrier C, ctx context.Context) C {
	return calls.WithContext(carrier, ctx)
}

func Failure[E error](result E) error  { return calls.Failure(result) }
func ErrorText(err error) string       { return calls.ErrorText(err) }
func AtEOF(err error) error            { return calls.AtEOF(err) }
func Signal(err, sentinel error) error { return calls.Signal(err, sentinel) }
func Fault(err error) error            { return calls.Fault(err) }
func IsAbort(value any) bool           { return calls.IsAbort(value) }
func IsAnswer(err error) bool          { return calls.IsAnswer(err) }
func IsFinal(err error) bool           { return calls.IsFinal(err) }
