package decogen

import (
	"log/slog"
	"math"
	"reflect"
	"strconv"
	"unicode/utf8"
)

// The limits on one rendered argument or result.
const (
	maxDepth  = 6        // levels of nesting
	maxItems  = 32       // elements of a slice or map
	maxString = 1024     // bytes of a string
	maxSize   = 16 << 10 // bytes in all, roughly
)

const redacted = "[REDACTED]"

// Values renders arguments and results: as copies that are bounded, and hold no
// secret. The zero value is ready for use.
type Values struct {
	render    func(any) (slog.Value, bool)
	toJSON    bool     // the values go to a handler that only encodes them
	toDefault bool     // they go to the default logger
	learning  bool     // what is masked is added to secrets
	secrets   []string // to be masked wherever they are quoted
}

// Args renders the arguments of a call with v.
type Args func(v *Values) []slog.Attr

var plain Values

// String renders text.
func (v *Values) String(key, text string) slog.Attr {
	if isPlain(text) {
		return slog.String(key, text)
	}
	return slog.String(key, v.text(text, nil))
}

// Value renders any value.
func (v *Values) Value(key string, value any) slog.Attr { return v.Masked(key, value, nil) }

// Masked is Value with exceptions to what is secret.
func (v *Values) Masked(key string, value any, mask Mask) slog.Attr {
	r := renderer{Values: v, mask: mask}
	revealed := false
	if mask != nil {
		_, revealed = mask.rule(key)
		r.hideText = mask["*"]
	}
	return slog.Attr{Key: key, Value: r.value(reflect.ValueOf(value), nil, 0, revealed)}
}

// Beside masks attr if name, the value of the key beside it, is secret.
func (v *Values) Beside(name string, attr slog.Attr) slog.Attr {
	if len(name) >= 3 && MasksName(name, formOfRendered(attr.Value)) {
		v.learnRendered(attr.Value)
		return Redacted(attr.Key)
	}
	return attr
}

// NameIn returns the text of a key that may be of any type, or "".
func NameIn[T any](key T) string {
	if v := reflect.ValueOf(key); v.Kind() == reflect.String {
		return v.String()
	}
	return ""
}

// Secret renders a value of which nothing may be shown.
func Secret[T any](v *Values, key string, value T) slog.Attr {
	if v.learning {
		v.learnValue(reflect.ValueOf(value), new(int))
	}
	return Redacted(key)
}

// Named returns attr, which shows a scalar of a named type, unless the Render
// option has its own way with the value.
func Named[T any](v *Values, attr slog.Attr, value T) slog.Attr {
	if v.render != nil {
		return v.Value(attr.Key, value)
	}
	return attr
}

// String is [Values.String] with no options.
func String(key, text string) slog.Attr { return plain.String(key, text) }

// Value is [Values.Value] with no options.
func Value(key string, value any) slog.Attr { return plain.Masked(key, value, nil) }

// Masked is [Values.Masked] with no options.
func Masked(key string, value any, mask Mask) slog.Attr { return plain.Masked(key, value, mask) }

// Beside is [Values.Beside] with no options.
func Beside(name string, attr slog.Attr) slog.Attr { return plain.Beside(name, attr) }

// Text returns text with its secrets masked, cut if it is long, and as valid UTF-8.
func Text(text string) string {
	if isPlain(text) && utf8.ValidString(text) {
		return text
	}
	return validUTF8(plain.text(text, nil))
}

// Texts is Text for each of the first of texts, up to the limit on a list.
func Texts(texts []string) []string {
	shown := make([]string, min(len(texts), maxItems))
	for i := range shown {
		shown[i] = Text(texts[i])
	}
	return shown
}

// Redacted stands for a secret.
func Redacted(key string) slog.Attr { return slog.String(key, redacted) }

// Float renders NaN and the infinities as text, since JSON lacks them.
func Float(key string, value float64) slog.Attr {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return slog.String(key, strconv.FormatFloat(value, 'g', -1, 64))
	}
	return slog.Float64(key, value)
}

// Float32 renders 0.1 as 0.1, which widening it would not.
func Float32(key string, value float32) slog.Attr {
	var buf [32]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(buf[:0], float64(value), 'g', -1, 32)), 64) // just formatted
	return Float(key, short)
}

// Type renders the type of a value that must not be touched.
func Type(key string, value any) slog.Attr {
	if value == nil {
		return slog.Any(key, nil)
	}
	return slog.String(key, reflect.TypeOf(value).String())
}
