package decogen

import (
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/values"
)

// This file leaves out what is not there: a field that is nil, and the zero results beside an error.

// Struct is [Group] without the fields that are nil, or are structs with nothing to show.
func Struct(key string, fields ...slog.Attr) slog.Attr {
	n := 0
	for i := range fields {
		if !isAbsent(fields[i].Value) {
			fields[n] = fields[i]
			n++
		}
	}
	return Group(key, fields[:n]...)
}

func isAbsent(value slog.Value) bool {
	kind := value.Kind()
	return kind == slog.KindAny && value.Any() == nil || kind == slog.KindGroup && len(value.Group()) == 0
}

// UnlessNil returns attr, which shows a field that is a slice of IDs, or else one that [Struct] leaves out.
func UnlessNil[T any](slice []T, attr slog.Attr) slog.Attr {
	if slice == nil {
		return slog.Attr{}
	}
	return attr
}

// UnlessZero returns attr, which shows result. If the call has returned an error and result is its
// type's zero value, it returns an empty attribute instead.
func UnlessZero[T any](err error, result T, attr slog.Attr) slog.Attr {
	if err != nil && isZeroValue(result) {
		return slog.Attr{}
	}
	return attr
}

func isZeroValue[T any](value T) bool { return reflect.ValueOf(&value).Elem().IsZero() }

// IsZero reports whether id, such as a UUID, is its type's zero value.
func IsZero[ID comparable](id ID) bool {
	var zero ID
	return id == zero
}

// Present returns those of attrs that are not empty.
func Present(attrs ...slog.Attr) []slog.Attr { return values.Present(attrs) }
