package calls

import (
	"reflect"
	"strings"
	"time"
)

// Each major version of cenkalti/backoff has its own types for marking an error. They
// are known here by name, so that a program may use any of them.

// Permanent reports whether err is marked as not worth another attempt. It returns err
// without a mark that is outermost; what wraps one is worth keeping.
func Permanent(err error) (_ error, marked bool) {
	if isPermanentMark(err) {
		if inner, _ := Unwrap(err); inner != nil {
			return inner, true
		}
		return err, true
	}
	return err, FindError(err, func(e error) bool {
		// From version 6, a RetryError is what an inner backoff.Retry makes of the mark.
		return isPermanentMark(e) || markName(e) == "RetryError" && strings.HasPrefix(e.Error(), "backoff: permanent error")
	}) != nil
}

func isPermanentMark(err error) bool {
	name := markName(err)
	return name == "PermanentError" || name == "permanent"
}

// AskedWait returns the wait that err asks for before another attempt.
func AskedWait(err error) (_ time.Duration, asks bool) {
	if mark := FindError(err, isWaitMark); mark != nil {
		if wait := reflect.ValueOf(mark).Elem().FieldByName("Duration"); wait.IsValid() && wait.CanInt() {
			return time.Duration(wait.Int()), true
		}
	}
	return 0, false
}

func isWaitMark(err error) bool { return markName(err) == "RetryAfterError" }

// markName returns the name of err's type, if it points to one of backoff's.
func markName(err error) string {
	v := reflect.ValueOf(err)
	if v.Kind() != reflect.Pointer || v.IsNil() || !strings.HasPrefix(v.Type().Elem().PkgPath(), "github.com/cenkalti/backoff") {
		return ""
	}
	return v.Type().Elem().Name()
}
