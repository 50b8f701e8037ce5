package decogen

import (
	"context"

	"github.com/decogen/decogen/support/txs"
)

// Which calls are inside a transaction.
type (
	Tx    = txs.Tx
	Scope = txs.Scope
)

func Begin(ctx context.Context, target string) *Tx { return txs.Begin(ctx, target) }
func Join(value any) *Tx                           { return txs.Join(value) }
func Connection() *Tx                              { return txs.Connection() }
func EndTx(ctx context.Context)                    { txs.Ending(ctx) }
func IsTx(value any) bool                          { return txs.Is(value) }
func NotNil(value any) bool                        { return txs.NotNil(value) }

func NewScope(target string, ask func(context.Context) bool) Scope { return txs.NewScope(target, ask) }

func Covered(ctx context.Context, resource any, values ...any) bool {
	return txs.Covered(ctx, resource, values...)
}

func inlineScope(ctx context.Context, s *Scope, tx *Tx) { //nolint:unused // see the package's comment
	_ = s.Holds(ctx) || tx.Open()
}
