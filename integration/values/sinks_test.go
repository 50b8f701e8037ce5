package values_test

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"testing"

	"github.com/rs/zerolog"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"
	"go.uber.org/zap/zapcore"

	. "github.com/decogen/decogen/integration/values"
)

// secret is planted, and must never be found.
const secret = "Zq7hunter2Xv"

var handlers = map[string]func(io.Writer) slog.Handler{
	"json": func(w io.Writer) slog.Handler { return slog.NewJSONHandler(w, nil) },
	"json, seeing each attribute": func(w io.Writer) slog.Handler {
		return slog.NewJSONHandler(w, &slog.HandlerOptions{ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
			if attr.Key == "Street" {
				attr.Value = slog.StringValue("replaced")
			}
			return attr
		}})
	},
	"text": func(w io.Writer) slog.Handler { return slog.NewTextHandler(w, nil) },
	"zap": func(w io.Writer) slog.Handler {
		return zapslog.NewHandler(zapcore.NewCore(zapcore.NewJSONEncoder(zap.NewProductionEncoderConfig()), zapcore.AddSync(w), zap.InfoLevel))
	},
	"zerolog": func(w io.Writer) slog.Handler { return zerolog.NewSlogHandler(zerolog.New(w)) },
}

// sink fails with its error.
type sink struct{ err error }

func (s sink) Take(context.Context, any) error { return s.err }

// record returns what handler writes of a call that takes value and gives err.
func record(handler string, options SinkWithLog, value any, err error) string {
	var out strings.Builder
	options.Logger = slog.New(handlers[handler](&out))
	_ = options.Wrap(sink{err}).Take(context.Background(), value)
	return out.String()
}

// alike checks that a handler which looks at each attribute gets what one that only encodes does.
func alike(t *testing.T, value any) {
	t.Helper()
	args := func(handler string) string {
		text := record(handler, SinkWithLog{}, value, nil)
		return text[strings.Index(text, `"args"`):strings.LastIndex(text, `"duration"`)]
	}
	if fast, slow := args("json"), args("json, seeing each attribute"); fast != slow {
		t.Errorf("got  %s\nwant %s", fast, slow)
	}
}

// shows checks that text has each of parts, and neither the secret nor any that
// start with "!".
func shows(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range append(parts, "!"+secret) {
		if part, hidden := strings.CutPrefix(part, "!"); strings.Contains(text, part) == hidden {
			t.Errorf("%q: want it hidden = %v, in %.1500s", part, hidden, text)
		}
	}
}
