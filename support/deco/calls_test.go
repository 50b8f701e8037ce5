package deco_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/decogen/decogen/support/deco"
	"github.com/decogen/decogen/support/values"
)

// A loginError shows its password in every way that it can.
type loginError struct{ Password string }

func (e loginError) Error() string        { return "wrong password " + e.Password }
func (e loginError) LogValue() slog.Value { return slog.StringValue(e.Password) }

func failedLogin() deco.Call {
	call := deco.Call{
		Method: deco.Method{Label: "Users.Login"}, Args: []slog.Attr{slog.Int("id", 7)},
		Outcome: deco.Failed, Err: loginError{"hunter2"}, Duration: time.Millisecond,
	}
	call.MaskWith(values.Plain.Knowing(func(v *values.Values) []slog.Attr {
		v.Learn("hunter2")
		return nil
	}))
	return call
}

func TestACallShowsTheKeysOfARecord(t *testing.T) {
	call := failedLogin()
	if got, want := call.String(), `method=Users.Login outcome=failed args.id=7 duration=1ms error="wrong password [REDACTED]"`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	got, err := json.Marshal(call)
	want := `{"method":"Users.Login","outcome":"failed","args":{"id":7},"duration":1000000,"error":"wrong password [REDACTED]"}`
	if err != nil || string(got) != want {
		t.Errorf("got  %s (%v)\nwant %s", got, err, want)
	}
	if got, want := (deco.Call{Method: call.Method}).String(), "method=Users.Login outcome=running"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNoWayToPrintACallShowsItsSecrets(t *testing.T) {
	panicked := failedLogin()
	panicked.Outcome, panicked.Err = deco.Panicked, &deco.PanicError{Value: struct{ Token string }{"hunter3"}}
	for _, call := range []deco.Call{failedLogin(), panicked} {
		var out strings.Builder
		for _, value := range []any{call, &call, []deco.Call{call}, map[string]*deco.Call{"last": &call}, struct{ Call deco.Call }{call}} {
			for _, verb := range strings.Fields("%v %+v %#v %s %q %d %x %20.300s") {
				fmt.Fprintf(&out, verb+"\n", value)
			}
			slog.New(slog.NewTextHandler(&out, nil)).Info("audit", "call", value)
			slog.New(slog.NewJSONHandler(&out, nil)).Info("audit", "call", value)
			if err := json.NewEncoder(&out).Encode(value); err != nil {
				t.Error(err)
			}
		}
		for line := range strings.Lines(out.String()) {
			if strings.Contains(line, "hunter") || !strings.Contains(line, "Users.Login") {
				t.Errorf("got %s", line)
			}
		}
	}
}
