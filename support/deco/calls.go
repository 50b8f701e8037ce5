package deco

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"strconv"
	"time"

	"github.com/decogen/decogen/support/values"
)

// A Call is one call of a decorated method, as the hooks Enter and Exit get it. A hook may keep it.
//
// A Call is safe to log, to print and to marshal as JSON. It then shows no more than a log
// decorator would, so its error is masked. Only the field Err is as the caller gets it.
type Call struct {
	Method Method
	// Args holds what a log would show of the arguments, as they were before the call.
	Args []slog.Attr
	// Results holds the same of the results, once the call has returned.
	Results []slog.Attr
	Outcome Outcome
	// Err is the real error, which may be a signal. After a panic it is a [*PanicError].
	Err   error
	Start time.Time
	// Duration is how long the call took, once it has ended.
	Duration time.Duration
	// Depth is the number of collected calls that this one is inside. It is 0 in a hook.
	Depth int

	masker
}

// A masker knows the secrets among a call's arguments. It is embedded so that the code which
// makes a Call can set it, without a name in this package.
type masker = values.Masker

// A Method names a decorated method, and says what is known of it.
type Method struct {
	// Label is what logs and the other hooks call it: "Store.Get".
	Label string
	// Package, Interface and Name are the import path, "Store" and "Get".
	Package, Interface, Name string
	// Role is "read", "idempotent", "write", "begin", "step", "end" or "local".
	// The command "decogen explain" prints each method's, and the flag --role declares one.
	Role string
	// ReadOnly is set only if the method is declared, known or sure to be a read. So a check
	// that skips such methods fails safe: it applies to a GetOrCreate that is added next month.
	ReadOnly bool
}

// An Outcome says how a call has ended.
type Outcome int

// The outcomes.
const (
	Running   Outcome = iota // it has not ended
	Succeeded                // it returned no error
	Signaled                 // it returned a signal, an error such as "not found" that is an ordinary answer
	Failed                   // it returned another error, or a result that --fails rejects
	Refused                  // a hook of the same decorator stopped it, so it was never made
	Panicked                 // it panicked, or a hook before or around it did
	Aborted                  // it ended its goroutine with runtime.Goexit
)

var outcomeNames = [...]string{"running", "succeeded", "signaled", "failed", "refused", "panicked", "aborted"}

// String returns the name of o in lower case, such as "succeeded".
func (o Outcome) String() string {
	if o < 0 || int(o) >= len(outcomeNames) {
		return "Outcome(" + strconv.Itoa(int(o)) + ")"
	}
	return outcomeNames[o]
}

// MarshalText returns the name of o, so that JSON has that and not a number.
func (o Outcome) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// LogValue returns a group with the keys method and outcome, and those that apply of a log
// record's: args, results, duration, and one of error, signal and panic.
func (c Call) LogValue() slog.Value {
	attrs := []slog.Attr{slog.String("method", c.Method.Label), slog.String("outcome", c.Outcome.String())}
	if len(c.Args) > 0 {
		attrs = append(attrs, slog.Attr{Key: "args", Value: slog.GroupValue(c.Args...)})
	}
	if len(c.Results) > 0 {
		attrs = append(attrs, slog.Attr{Key: "results", Value: slog.GroupValue(c.Results...)})
	}
	if c.Outcome != Running {
		attrs = append(attrs, slog.Duration("duration", c.Duration))
	}
	if c.Err != nil {
		attrs = append(attrs, c.shownError())
	}
	return slog.GroupValue(attrs...)
}

// shownError returns what a record has for c.Err, which is not nil. That is always text: a
// handler that got the error itself could show more of it than its text.
func (c Call) shownError() slog.Attr {
	known := values.KnownTo(c.masker)
	if panicked, ok := c.Err.(*PanicError); ok && c.Outcome == Panicked { //nolint:errorlint // nothing wraps it
		return known.Panic("panic", panicked.Value)
	}
	if c.Outcome == Signaled {
		return known.Signal("signal", c.Err)
	}
	return known.Signal("error", c.Err)
}

// String returns what [Call.LogValue] has, as slog's text handler writes it.
func (c Call) String() string {
	var text bytes.Buffer
	_ = c.writeTo(slog.NewTextHandler(&text, onlyAttrs)) // a buffer takes everything
	return string(bytes.TrimSpace(text.Bytes()))
}

// Format prints [Call.String] whatever the verb, since %#v or %d would otherwise show the real error.
// Package fmt asks no method for %p, or for a %w that is given no error, so avoid those two mistakes.
func (c Call) Format(state fmt.State, verb rune) { formatAsText(state, verb, c.String()) }

func formatAsText(state fmt.State, verb rune, text string) {
	if verb != 'q' {
		verb = 's'
	}
	fmt.Fprintf(state, fmt.FormatString(state, verb), text)
}

// MarshalJSON returns what [Call.LogValue] has, as slog's JSON handler writes it.
func (c Call) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := c.writeTo(slog.NewJSONHandler(&text, onlyAttrs))
	return bytes.TrimSpace(text.Bytes()), err
}

func (c Call) writeTo(handler slog.Handler) error {
	var record slog.Record
	record.AddAttrs(c.LogValue().Group()...)
	return handler.Handle(context.Background(), record)
}

// onlyAttrs makes a handler leave out the level and the message. It leaves out a zero time anyway.
var onlyAttrs = &slog.HandlerOptions{ReplaceAttr: func(groups []string, attr slog.Attr) slog.Attr {
	if len(groups) == 0 && (attr.Key == slog.LevelKey || attr.Key == slog.MessageKey) {
		return slog.Attr{}
	}
	return attr
}}

// A PanicError stands for a panic. It is the Err of a [Call] that has panicked, and errors.As
// finds one in the error that any recover decorator makes of a panic.
type PanicError struct {
	Method string // its label, such as "Store.Get"
	Value  any    // what was passed to panic
	Stack  []byte // of the panicking goroutine
}

func (e *PanicError) Error() string { return fmt.Sprintf("%s panicked: %v", e.Method, e.Value) }

// Unwrap returns the panic's value, if that is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}
