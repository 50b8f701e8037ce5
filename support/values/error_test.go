package values

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"
)

// logged returns what the text handler and the JSON handler each write of attr.
func logged(attr slog.Attr) []string {
	var text, object strings.Builder
	slog.New(slog.NewTextHandler(&text, nil)).Info("", attr)
	slog.New(slog.NewJSONHandler(&object, nil)).Info("", attr)
	return []string{text.String(), object.String()}
}

type (
	leaky  struct{ Password string }
	traced struct{ error }
	valued struct{ error }
)

func (leaky) Error() string                  { return "leaky" }
func (l leaky) MarshalJSON() ([]byte, error) { return json.Marshal(l.Password) }
func (e valued) LogValue() slog.Value        { return slog.GroupValue(slog.String("text", e.Error())) }

func (e traced) Format(s fmt.State, _ rune) {
	fmt.Fprint(s, e.error, strings.Repeat("\nmain.run\n\tmain.go:12", 100))
}

func TestAnErrorIsNotMarshalled(t *testing.T) {
	if got := logged(Plain.Error("V", leaky{"s3cret"}))[1]; !strings.Contains(got, `"V":"leaky"`) {
		t.Errorf("an error was marshalled: %s", got)
	}
}

// eachShowing calls check with each way in which err is shown, in each mode.
func eachShowing(err error, maxText int, args Args, check func(way, text string)) {
	for mode, v := range map[string]Values{"ids": {}, "named": RenderingNamed(nil), "all": Rendering(nil)} {
		v.MaxText = maxText
		known := v.Knowing(args)
		for way, attr := range map[string]slog.Attr{
			"an error":              known.Error("V", err),
			"an error with a trace": known.Error("V", traced{err}),
			"an error with a value": known.Error("V", valued{err}),
			"a signal":              known.Signal("V", err),
			"a panic with an error": known.Panic("V", err),
			"a panic with a text":   known.Panic("V", err.Error()),
		} {
			for _, text := range logged(attr) {
				check(way+", under "+mode, text)
			}
		}
	}
}

func TestALongErrorKeepsBothEndsMasked(t *testing.T) {
	err := errors.New("log in with s3cret: " + strings.Repeat("é", 9000) + ": s3cret is wrong")
	args := Remembered([]string{"s3cret"}, nil)
	check := func(way, text string) {
		hasBothEnds := strings.Contains(text, "log in with [REDACTED]: é") && strings.Contains(text, "é: [REDACTED] is wrong")
		if !hasBothEnds || strings.Contains(text, "s3cret") || len(text) > 2500 {
			t.Errorf("%s: %s", way, text)
		}
	}
	eachShowing(err, 0, args, check)
	check("described", Describe(err.Error(), args))
}

func TestMaxTextHoldsForErrors(t *testing.T) {
	long := strings.Repeat("x", 20_000)
	eachShowing(errors.New(long+" s3cret"), 30_000, Remembered([]string{"s3cret"}, nil), func(way, text string) {
		if !strings.Contains(text, long+" [REDACTED]") {
			t.Errorf("%s: %d bytes", way, len(text))
		}
	})
}

func TestAnyOtherTextKeepsOnlyItsStart(t *testing.T) {
	if got := ValidText("\xff" + strings.Repeat("x", 1999)); got != "\ufffd"+strings.Repeat("x", 1023)+"...[cut from 2000 bytes]" {
		t.Errorf("got %s", got)
	}
}
