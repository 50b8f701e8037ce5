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

func String(key, text string) slog.Attr    { return values.Plain.String(key, text) }
func Redacted(key string) slog.Attr        { return slog.String(key, masking.Redacted) }
func Text(text string) string              { return values.Describe(text, nil) }
func Describe(err error, args Args) string { return values.Describe(ErrorText(err), args) }
func Remember(args Args) Args              { return values.Remembered(values.Plain.SecretsIn(args), nil) }

// Texts is Text for each of the first of texts, up to the limit on a list.
func Texts(texts []string) []string {
	shown := make([]string, min(len(texts), masking.MaxItems))
	for i := range shown {
		shown[i] = Text(texts[i])
	}
	return shown
}
