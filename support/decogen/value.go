package decogen

import (
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/masking"
	"github.com/decogen/decogen/support/values"
)

// Values turns any value into an attribute: a copy of bounded size, with its secrets masked. Its
// methods are those of [values.Values].
type Values = Scalars

// Mask holds the names that were given to --redact and --reveal, which are exceptions to what is taken
// for a secret.
type Mask = masking.Mask

// Value shows any value, with its secrets masked and its size limited.
func Value(key string, value any) slog.Attr { return Plain.Value(key, value) }

// Masked is [Value] with the exceptions in mask.
func Masked(key string, value any, mask Mask) slog.Attr { return Plain.Masked(key, value, mask) }

// Beside masks attr if name is that of a secret. It is for a pair of arguments, as in Set("password",
// value).
func Beside(name string, attr slog.Attr) slog.Attr { return Plain.Beside(name, attr) }

// Secret shows [REDACTED] in place of value. If v is learning the secrets of a call, it learns those
// in value.
func Secret[T any](v *Values, key string, value T) slog.Attr { return values.Secret(v, key, value) }

// Named returns attr, which shows a scalar of a named type, unless the log has a Render option, which
// is then asked about value.
func Named[T any](v *Values, attr slog.Attr, value T) slog.Attr { return values.Named(v, attr, value) }

// NameIn returns key if it is a string of any type, and else "". It gives [Beside] its name.
func NameIn[T any](key T) string {
	if v := reflect.ValueOf(key); v.Kind() == reflect.String {
		return v.String()
	}
	return ""
}

// Type shows only the type of value. It is for a value whose methods must not be called, since they
// may lead back to the decorator.
func Type(key string, value any) slog.Attr {
	if value == nil {
		return slog.Any(key, nil)
	}
	return slog.String(key, reflect.TypeOf(value).String())
}

// Float shows a number. NaN and the infinities are shown as text, since JSON lacks them.
func Float(key string, x float64) slog.Attr { return Plain.Float(key, x) }

// Float32 is [Float] for a float32. It shows 0.1 as 0.1, which widening it would not.
func Float32(key string, x float32) slog.Attr { return Plain.Float32(key, x) }
