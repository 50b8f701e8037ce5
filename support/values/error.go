package values

import (
	"fmt"
	"io"
	"log/slog"
	"reflect"
	"strings"

	"github.com/decogen/decogen/support/calls"
)

// Error renders err as an error, for handlers that inspect errors. That is err
// itself if a handler can get nothing from it but a harmless text.
func (v *Values) Error(key string, err error) slog.Attr {
	text := calls.ErrorText(err)
	shown := &shownError{err, v.ErrorText(text, nil), v}
	if v.whole != nil && (is[slog.LogValuer](err) || v.renders(err)) {
		return slog.Any(key, valuedError{shown, v.whole(v, key, err).Value})
	}
	if shown.text == text && saysNoMore(err) {
		return slog.Any(key, err)
	}
	return slog.Any(key, shown)
}

// Signal shows only the text of err, as a record does for an error that is no failure.
func (v *Values) Signal(key string, err error) slog.Attr {
	return slog.String(key, v.ErrorText(calls.ErrorText(err), nil))
}

func (v *Values) renders(value any) (ok bool) {
	if v.custom != nil {
		defer func() { _ = recover() }()
		_, ok = v.custom(value)
	}
	return ok
}

// saysNoMore reports whether err has no method by which it could show more.
func saysNoMore(err error) bool {
	harmless := 1
	for _, has := range []bool{
		is[interface{ Unwrap() error }](err), is[interface{ Unwrap() []error }](err),
		is[interface{ Is(error) bool }](err), is[interface{ As(any) bool }](err),
		is[interface{ Timeout() bool }](err), is[interface{ Temporary() bool }](err),
	} {
		if has {
			harmless++
		}
	}
	v := reflect.ValueOf(err)
	return v.NumMethod() == harmless && (v.Kind() != reflect.Pointer || !v.IsNil())
}

func is[I any](value any) bool {
	_, ok := value.(I)
	return ok
}

// A shownError shows an error under the rules for values, and unwraps to it.
type shownError struct {
	err    error
	text   string
	values *Values
}

func (e *shownError) Error() string { return e.text }
func (e *shownError) Unwrap() error { return e.err }

// Format gives %+v what the error has for it, such as a stack.
func (e *shownError) Format(s fmt.State, verb rune) {
	if is[fmt.Formatter](e.err) && s.Flag('+') {
		_, _ = io.WriteString(s, e.verbose()) // fmt keeps its own errors
	} else {
		fmt.Fprintf(s, fmt.FormatString(s, verb), e.text)
	}
}

// verbose returns what the error prints for %+v. If a stack trace has pushed its text into
// the part that is cut, the text comes first.
func (e *shownError) verbose() string {
	whole := fmt.Sprintf("%+v", e.err)
	shown := e.values.ErrorText(whole, nil)
	if len(whole) > e.values.Limit() && !strings.Contains(shown, e.text) {
		return e.text + "\n" + shown
	}
	return shown
}

// A valuedError is a shownError for an error that has a value for slog.
type valuedError struct {
	*shownError
	value slog.Value
}

func (e valuedError) LogValue() slog.Value { return e.value }
