//go:build ignore

package decootel

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/decogen/decogen/support/decogen"
)

// errorType names err as the semantic conventions do: by its ErrorType method,
// or else by the type under whatever only wraps it.
func errorType(err error) string {
	if name := ownName(err); name != "" {
		return strings.ToValidUTF8(name, "\ufffd")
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

// ownName returns what the first ErrorType method in the tree of err says, or "".
func ownName(err error) string {
	defer func() { _ = recover() }() // it may be of a nil pointer
	if typed, ok := decogen.AsError[interface{ ErrorType() string }](err); ok {
		return typed.ErrorType()
	}
	return ""
}

// wrappingPackages are those whose errors only add a message, a stack or a mark to another.
// Each stands for the packages below it too.
var wrappingPackages = []string{
	"errors",
	"fmt",
	"emperror.dev/errors",
	"github.com/cenkalti/backoff",
	"github.com/cockroachdb/errors",
	"github.com/go-errors/errors",
	"github.com/go-faster/errors",
	"github.com/juju/errors",
	"github.com/pkg/errors",
	"github.com/rotisserie/eris",
	"github.com/samber/oops",
	"golang.org/x/xerrors",
}

// A causer wraps an error in the manner of pkg/errors.
type causer interface{ Cause() error }

// wrapped returns the error that err only wraps, or nil.
func wrapped(err error) error {
	defer func() { _ = recover() }() // Cause may be of a nil pointer
	t := reflect.TypeOf(err)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	_, isOurs := err.(*decogen.AlsoError) //nolint:errorlint // one layer at a time
	cause, hasCause := err.(causer)
	isListed := slices.ContainsFunc(wrappingPackages, func(path string) bool {
		return t.PkgPath() == path || strings.HasPrefix(t.PkgPath(), path+"/")
	})
	isFork := hasCause && !isExported(t.Name()) // of pkg/errors; an exported type has a name worth showing
	if !isOurs && !isListed && !isFork {
		return nil
	}
	inner, joined := decogen.UnwrapError(err)
	switch {
	case len(joined) == 1, len(joined) > 1 && t.PkgPath() == "fmt": // of errors that are equals, none is the cause
		return joined[0]
	case inner == nil && hasCause && cause.Cause() != err: //nolint:errorlint // some are their own cause
		return cause.Cause()
	}
	return inner
}

func isExported(name string) bool { return name != "" && unicode.IsUpper([]rune(name)[0]) }
