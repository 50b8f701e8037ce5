package values

import (
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/masking"
	"github.com/decogen/decogen/support/render"
)

// This file alone leads to the renderer. It is copied only where that is needed.

// Rendering returns Values that show anything. custom is the option Render, or nil.
func Rendering(custom func(any) (slog.Value, bool)) Values {
	return Values{custom: custom, whole: (*Values).Value}
}

// RenderingNamed is Rendering for a target that shows only what is declared. A value that
// the user has named is rendered whole, but an error or a panic still shows only its text.
func RenderingNamed(custom func(any) (slog.Value, bool)) Values { return Values{custom: custom} }

// Value renders any value.
func (v *Values) Value(key string, value any) slog.Attr { return v.Masked(key, value, nil) }

// Masked is Value with exceptions to what is secret.
func (v *Values) Masked(key string, value any, mask masking.Mask) slog.Attr {
	return slog.Attr{Key: key, Value: render.Value(&v.Secrets, key, value, mask, v.custom)}
}

// Compact is Masked, but leaves out the fields that are nil.
func (v *Values) Compact(key string, value any, mask masking.Mask) slog.Attr {
	return slog.Attr{Key: key, Value: render.Compact(&v.Secrets, key, value, mask, v.custom)}
}

// Beside masks attr if name, the value of the key beside it, is secret.
func (v *Values) Beside(name string, attr slog.Attr) slog.Attr {
	if len(name) >= 3 {
		attr.Value = render.Beside(&v.Secrets, name, attr.Value, nil)
	}
	return attr
}

// Secret stands for a value of which nothing may be shown.
func Secret[T any](v *Values, key string, value T) slog.Attr {
	if v.Learning {
		render.Learn(&v.Secrets, reflect.ValueOf(value))
	}
	return slog.String(key, masking.Redacted)
}

// Named returns attr, which shows a scalar of a named type, unless the option
// Render has its own way with the value.
func Named[T any](v *Values, attr slog.Attr, value T) slog.Attr {
	if v.custom != nil {
		return v.Value(attr.Key, value)
	}
	return attr
}
