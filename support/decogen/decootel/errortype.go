//go:build ignore

package decootel

import (
	"context"
	"errors"
	"reflect"
	"strings"

	"github.com/decogen/decogen/support/decogen"
)

// errorType names err as the semantic conventions do: by its ErrorType method,
// or else by the type under whatever only wraps it.
func errorType(err error) (name string) {
	defer func() {
		if recover() != nil { // a nil pointer in an error
			name = reflect.TypeOf(err).String()
		}
	}()
	var typed interface{ ErrorType() string }
	if errors.As(err, &typed) && typed.ErrorType() != "" {
		return strings.ToValidUTF8(typed.ErrorType(), "\ufffd")
	}
	for inner := wrapped(err); inner != nil; inner = wrapped(err) {
		err = inner
	}
	switch err {
	case context.Canceled: //nolint:errorlint // only the sentinels themselves lack a telling type
		return "context.Canceled"
	case context.DeadlineExceeded:
		return "context.DeadlineExceeded"
	}
	t := reflect.TypeOf(err)
	if t.PkgPath() != "" {
		return t.PkgPath() + "." + t.Name()
	}
	return t.String()
}

// wrapped returns the error that err only wraps, or nil.
func wrapped(err error) error {
	if _, ours := err.(*decogen.AlsoError); ours { //nolint:errorlint // one layer at a time
		return errors.Unwrap(err)
	}
	name := reflect.TypeOf(err).String()
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		if errs := joined.Unwrap(); len(errs) == 1 && name == "*errors.joinError" || len(errs) > 0 && strings.HasPrefix(name, "*fmt.") {
			return errs[0]
		}
	}
	if strings.HasPrefix(name, "*fmt.") || strings.HasPrefix(name, "*backoff.") {
		return errors.Unwrap(err)
	}
	return nil
}
