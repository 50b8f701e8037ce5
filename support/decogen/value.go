package decogen

import (
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/masking"
	"github.com/decogen/decogen/support/values"
)

// Values shows any value, through the renderer.
type Values = Scalars

// Mask holds the names given to --redact and --reveal.
type Mask = masking.Mask

func Value(key string, value any) slog.Attr                     { return Plain.Value(key, value) }
func Masked(key string, value any, mask Mask) slog.Attr         { return Plain.Masked(key, value, mask) }
func Beside(name string, attr slog.Attr) slog.Attr              { return Plain.Beside(name, attr) }
func Secret[T any](v *Values, key string, value T) slog.Attr    { return values.Secret(v, key, value) }
func Named[T any](v *Values, attr slog.Attr, value T) slog.Attr { return values.Named(v, attr, value) }

// NameIn returns the text of a key that may be of any type, or "".
func NameIn[T any](key T) string {
	if v := reflect.ValueOf(key); v.Kind() == reflect.String {
		return v.String()
	}
	return ""
}

// Type shows the type of a value that must not be touched.
func Type(key string, value any) slog.Attr {
	if value == nil {
		return slog.Any(key, nil)
	}
	return slog.String(key, reflect.TypeOf(value).String())
}

func rendering(custom func(any) (slog.Value, bool)) Values { return values.Rendering(custom) }

func Float(key string, x float64) slog.Attr   { return Plain.Float(key, x) }
func Float32(key string, x float32) slog.Attr { return Plain.Float32(key, x) }
