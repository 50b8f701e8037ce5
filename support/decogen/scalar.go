package decogen

import (
	"log/slog"

	"github.com/decogen/decogen/support/masking"
	"github.com/decogen/decogen/support/values"
)

// Scalars is Values, for code that needs no renderer.
type Scalars = values.Values

// Args shows the arguments of a call.
type Args = values.Args

// Plain has no options.
var Plain = &values.Plain

func String(key, text string) slog.Attr    { return Plain.String(key, text) }
func Redacted(key string) slog.Attr        { return slog.String(key, masking.Redacted) }
func Text(text string) string              { return values.Describe(text, nil) }
func Describe(err error, args Args) string { return values.Describe(ErrorText(err), args) }
func Remember(args Args) Args              { return values.Remembered(SecretsIn(args), nil) }
func SecretsIn(args Args) []string         { return Plain.SecretsIn(args) }

// NoSecrets is the [Args] of a call that has no secret among its arguments.
func NoSecrets(*Scalars) []slog.Attr { return nil }

// DescribePanic is [Describe] for the value of a panic. A value that is neither a
// string nor an error is described by its type, since its insides may be secret.
func DescribePanic(value any, args Args) string {
	return values.Describe(values.PanicText(value), args)
}

// Group shows some fields of a struct.
func Group(key string, fields ...slog.Attr) slog.Attr {
	group := slog.Attr{Key: key}
	group.Value = slog.GroupValue(fields...) // a key named Value would bring that function's file into a copy
	return group
}

// If shows a value that can be read only if ok, and else nil.
func If(ok bool, key string, show func() slog.Attr) slog.Attr {
	if ok {
		return show()
	}
	return slog.Attr{Key: key}
}

// Texts is Text for each of the first of texts, up to the limit on a list.
func Texts(texts []string) []string {
	shown := make([]string, min(len(texts), masking.MaxItems))
	for i := range shown {
		shown[i] = Text(texts[i])
	}
	return shown
}

func inlineScalars(v *Scalars) { //nolint:unused // see the package's comment
	v.String("", "")
}
