package decogen

import (
	"log/slog"

	"github.com/decogen/decogen/support/masking"
	"github.com/decogen/decogen/support/values"
)

// Scalars turns strings, numbers and errors into attributes, with their secrets masked. It is the same
// type as Values. Generated code uses this name when it shows only scalars, so that a copy of this
// package can leave out the code that renders structs. Its methods are those of [values.Values].
type Scalars = values.Values

// Args shows the arguments of one call, as attributes. It is called only when they are needed: for a
// record, or to learn which of them are secret, so that an error that quotes one can be masked. It is
// nil if there is nothing to show or learn.
type Args = values.Args

// Plain shows values for a decorator that has no options about them.
var Plain = &values.Plain

// String shows text, with any secrets in it masked and its length limited.
func String(key, text string) slog.Attr { return Plain.String(key, text) }

// Redacted shows [REDACTED] in place of a secret.
func Redacted(key string) slog.Attr { return slog.String(key, masking.Redacted) }

// Text returns text as valid UTF-8, with any secrets in it masked and its length limited.
func Text(text string) string { return values.ValidText(text) }

// Describe is [Text] for the text of err, of which it keeps both ends. It also masks the secret
// arguments of the call, wherever err quotes them.
func Describe(err error, args Args) string { return values.Describe(ErrorText(err), args) }

// Remember returns an [Args] that shows nothing, and knows the secrets that args has now. It is for a
// stream, which may fail after the caller has changed the arguments.
func Remember(args Args) Args { return values.Remembered(SecretsIn(args), nil) }

// SecretsIn returns the secret values among the arguments, so that a value which the call hands out
// can go on masking them.
func SecretsIn(args Args) []string { return Plain.SecretsIn(args) }

// NoSecrets is the [Args] of a call that has no secret among its arguments.
func NoSecrets(*Scalars) []slog.Attr { return nil }

// DescribePanic is [Describe] for the value of a panic. A value that is neither a
// string nor an error is described by its type, since its insides may be secret.
func DescribePanic(value any, args Args) string {
	return values.Describe(values.PanicText(value), args)
}

// Group shows the chosen fields of a struct, under key.
func Group(key string, fields ...slog.Attr) slog.Attr {
	group := slog.Attr{Key: key}
	group.Value = slog.GroupValue(fields...) // a key named Value would bring that function's file into a copy
	return group
}

// Texts is [Text] for each of texts, up to the limit on the length of a list.
func Texts(texts []string) []string {
	shown := make([]string, min(len(texts), masking.MaxItems))
	for i := range shown {
		shown[i] = Text(texts[i])
	}
	return shown
}
