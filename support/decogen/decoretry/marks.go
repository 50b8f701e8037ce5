//go:build ignore

package decoretry

import (
	"errors"
	"reflect"
	"strings"
	"time"

	"github.com/decogen/decogen/support/decogen"
)

// Each major version of backoff has its own types for marking an error. They
// are known here by name, so that a program may use any of them.

// permanent reports whether *err is marked as not worth another attempt. It takes
// off a mark that is outermost; what wraps one is worth keeping.
func permanent(err *error) bool {
	isMark := func(e error) bool { return nameOf(e) == "PermanentError" || nameOf(e) == "permanent" }
	if isMark(*err) {
		if inner := errors.Unwrap(*err); inner != nil {
			*err = inner
		}
		return true
	}
	// From version 6, this is what an inner backoff.Retry makes of the mark.
	return decogen.FindError(*err, func(e error) bool {
		return isMark(e) || nameOf(e) == "RetryError" && strings.HasPrefix(e.Error(), "backoff: permanent error")
	}) != nil
}

// retryAfter returns the wait that err asks for.
func retryAfter(err error) (time.Duration, bool) {
	if mark := decogen.FindError(err, func(e error) bool { return nameOf(e) == "RetryAfterError" }); mark != nil {
		if wait := reflect.ValueOf(mark).Elem().FieldByName("Duration"); wait.IsValid() && wait.CanInt() {
			return time.Duration(wait.Int()), true
		}
	}
	return 0, false
}

// nameOf returns the name of err's type, if it points to one of backoff's.
func nameOf(err error) string {
	v := reflect.ValueOf(err)
	if v.Kind() != reflect.Pointer || v.IsNil() || !strings.HasPrefix(v.Type().Elem().PkgPath(), "github.com/cenkalti/backoff") {
		return ""
	}
	return v.Type().Elem().Name()
}
