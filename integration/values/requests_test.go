package values_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/decogen/decogen/integration/internal/decogen/deco"
	. "github.com/decogen/decogen/integration/values"
)

// inEveryForm returns all that a program can print or log of calls, and of each of more.
func inEveryForm(handler string, calls *deco.Calls, more ...deco.Call) string {
	var out strings.Builder
	logger := slog.New(handlers[handler](&out))
	logger.Info("request", "calls", calls)
	fmt.Fprintf(&out, "%v %+v", calls, calls.Snapshot())
	for _, call := range append(calls.Snapshot(), more...) {
		logger.Info("audit", "call", call)
		fmt.Fprintf(&out, "%v %#v %s", call, call, must(json.Marshal(call)))
	}
	return out.String()
}

func TestAPlantedSecretIsInNoTreeOrCall(t *testing.T) {
	for seed := range uint64(500) {
		p := planter{rand.New(rand.NewPCG(seed, 3))}
		value := p.leaf()
		for range p.IntN(7) {
			value = p.nest(value)
		}
		ctx, calls := deco.Collect(t.Context())
		_ = SinkWithLog{Logger: slog.New(slog.DiscardHandler)}.Wrap(sink{errors.New(p.text())}).Take(ctx, value)
		text := inEveryForm(pick(p, "json", "text", "zap", "zerolog"), calls)
		if i := strings.Index(text, secret[:6]); i >= 0 || !strings.Contains(text, "value=") {
			t.Fatalf("seed %d: ...%.200s", seed, text[max(0, i-100):])
		}
	}
}

func TestExitsCallMasksTheArgumentsThatItsErrorQuotes(t *testing.T) {
	var seen []deco.Call
	a := AccountsWithHooks{Exit: func(_ context.Context, call deco.Call) { seen = append(seen, call) }}.Wrap(accounts{})
	_ = a.ChangePassword("7", secret, secret+"2")
	_, _ = a.GetSecret("db")
	_ = a.Note("hello", "token", secret)
	func() {
		defer func() { _ = recover() }()
		_ = a.Set("password", secret)
	}()
	for handler := range handlers {
		shows(t, inEveryForm(handler, new(deco.Calls), seen...), "is too short", "cannot keep [REDACTED]", "Accounts.GetSecret")
	}
}
