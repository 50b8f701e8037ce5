package render

import (
	"encoding/json"
	"errors"
	"log/slog"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/support/masking"
)

type signup struct {
	Name, Password string
	PIN            int
}

func TestAMaskOverrulesTheNames(t *testing.T) {
	got := asJSON(Value(new(masking.Secrets), "V", signup{"ann", "abc", 1234}, masking.Mask{"name": true, "Password": false}, nil))
	if want := `{"Name":"[REDACTED]","Password":"abc","PIN":"[REDACTED]"}`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestWhatIsMaskedIsLearnt(t *testing.T) {
	known := &masking.Secrets{Learning: true}
	Value(known, "V", []any{signup{"ann", "abc", 1234}, map[string][]byte{"token": []byte("de")}}, nil, nil)
	if got, want := known.Learnt(), []string{"1234", "abc", "de"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

type statement struct{ text string }

func (s statement) String() string { return s.text }

func TestMaxTextHoldsForEveryText(t *testing.T) {
	long := strings.Repeat("x", 20_000) + "end"
	for name, value := range map[string]any{
		"a string":            long,
		"a field after a few": struct{ A, B, C string }{long[:9000], long[:9000], long},
		"a map's entry":       map[string]string{"query": long},
		"a String method":     statement{long},
		"a URL":               &url.URL{Path: long},
		"JSON":                json.RawMessage(`"` + long + `"`),
	} {
		if strings.Contains(asJSON(rendered(value)), "xend") {
			t.Errorf("%s: it is whole without MaxText", name)
		}
		if !strings.Contains(asJSON(Value(&masking.Secrets{MaxText: 30_000}, "V", value, nil, nil)), long) {
			t.Errorf("%s: it is not whole with MaxText", name)
		}
	}
}

func TestALowMaxTextCutsOnlyTexts(t *testing.T) {
	got := asJSON(Value(&masking.Secrets{MaxText: 4}, "V", []any{"abcdef", netip.MustParseAddr("10.0.0.1"), 1, 2, 3}, nil, nil))
	if want := `["abcd...[cut from 6 bytes]","10.0...[cut from 8 bytes]",1,2,3]`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnErrorWithinAValueKeepsBothEnds(t *testing.T) {
	err := errors.New("exec " + strings.Repeat("x", 2000) + ": deadlock")
	byText := func(value any) (slog.Value, bool) {
		_, ok := value.(error)
		return slog.StringValue(err.Error()), ok
	}
	for name, value := range map[string]slog.Value{
		"a field":      rendered(struct{ Cause error }{err}),
		"a result's":   rendered(command{err}),
		"under Render": Value(new(masking.Secrets), "V", err, nil, byText),
	} {
		if got := asJSON(value); !strings.Contains(got, `"exec x`) || !strings.Contains(got, `x: deadlock"`) || len(got) > 1200 {
			t.Errorf("%s: %s", name, got)
		}
	}
	if got := asJSON(rendered([]any{err, err.Error()})); strings.Count(got, "deadlock") != 1 {
		t.Errorf("a text after an error is not cut as a text: %s", got)
	}
}
