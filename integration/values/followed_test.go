package values_test

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"

	. "github.com/decogen/decogen/integration/values"
)

type bank struct{ password string }

func (bank) Login(_ context.Context, _, password string) (Wallet, error) { return bank{password}, nil }
func (b bank) Balance(context.Context) (int, error)                      { return 0, errors.New(b.password + " is stale") }

func TestIDsKeepASecretFromWhatIsFollowed(t *testing.T) {
	var log strings.Builder
	wallet, _ := BankWithLog{Logger: slog.New(slog.NewTextHandler(&log, nil))}.Wrap(bank{}).Login(t.Context(), "u-7", secret)
	_, _ = wallet.Balance(t.Context())
	shows(t, log.String(), "args.userID=u-7", `error="[REDACTED] is stale"`)
}
