// Package values makes attributes of a call's arguments, results and error.
package values

import (
	"fmt"
	"log/slog"
	"strconv"
	"strings"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/floats"
	"github.com/decogen/decogen/support/masking"
)

// Values shows values without their secrets. The zero value shows scalars and
// errors; one from Rendering shows anything. Its field MaxText may be set before its first use.
type Values struct {
	masking.Secrets
	custom func(any) (slog.Value, bool)
	whole  func(v *Values, key string, value any) slog.Attr // shows the insides of an error or a panic; nil for its text alone
}

// Args shows the arguments of a call with v.
type Args func(v *Values) []slog.Attr

// Plain has no options, and knows no secret.
var Plain Values

// String shows text.
func (v *Values) String(key, text string) slog.Attr { return slog.String(key, v.Text(text, nil)) }

// MaskedString is String with the names that --redact and --reveal give, which text may hold.
func (v *Values) MaskedString(key, text string, mask masking.Mask) slog.Attr {
	return slog.String(key, v.Text(text, mask))
}

// Float and Float32 show a number.
func (*Values) Float(key string, x float64) slog.Attr {
	return slog.Attr{Key: key, Value: floats.Of(x)}
}
func (*Values) Float32(key string, x float32) slog.Attr {
	return slog.Attr{Key: key, Value: floats.Of32(x)}
}

// Said shows what say, a String method, returns.
func (v *Values) Said(key string, say func() string) (attr slog.Attr) {
	defer func() {
		if recover() != nil {
			attr = slog.String(key, "[String panicked]")
		}
	}()
	return v.String(key, say())
}

// LearnNumber is Learn for a number. Zero is no secret.
func (v *Values) LearnNumber(n int64) {
	if n != 0 {
		v.Learn(strconv.FormatInt(n, 10))
	}
}

// LearnBeside learns value if name, the key beside it, is secret.
func (v *Values) LearnBeside(name, value string) {
	if masking.MasksName(name, masking.FormText) {
		v.Learn(value)
	}
}

// Panic shows the value of a panic. Unless all values are shown, that is its text
// if it is text or an error, and else its type.
func (v *Values) Panic(key string, value any) slog.Attr {
	if v.whole != nil && !is[string](value) {
		return v.whole(v, key, value)
	}
	return slog.String(key, v.ErrorText(PanicText(value), nil))
}

// PanicText returns the text of a panic's value if that is a string or an error, and
// else the name of its type. Nothing in it is masked yet.
func PanicText(value any) string {
	switch value := value.(type) {
	case string:
		return value
	case error:
		return calls.ErrorText(value)
	}
	return fmt.Sprintf("%T", value)
}

// Knowing returns Values that also mask whatever is masked in args.
func (v *Values) Knowing(args Args) *Values {
	if args == nil {
		return v
	}
	known := &Values{masking.Secrets{MaxText: v.MaxText, Learning: true}, v.custom, v.whole}
	args(known)
	known.Learnt()
	return known
}

// SecretsIn returns what is masked in args now.
func (v *Values) SecretsIn(args Args) []string {
	if args == nil {
		return nil
	}
	return v.Knowing(args).Learnt()
}

// Remembered returns Args that have secrets, and show attrs.
func Remembered(secrets []string, attrs []slog.Attr) Args {
	return func(v *Values) []slog.Attr {
		v.Learn(secrets...)
		return attrs
	}
}

// Describe returns the text of an error or a panic as valid UTF-8, without its secrets or those of args.
func Describe(text string, args Args) string {
	return strings.ToValidUTF8(Plain.Knowing(args).ErrorText(text, nil), "\ufffd")
}

// ValidText returns any other text as valid UTF-8, without its secrets.
func ValidText(text string) string { return strings.ToValidUTF8(Plain.Text(text, nil), "\ufffd") }
