package decogen

import (
	"context"

	"github.com/decogen/decogen/support/txs"
)

// This file holds the names for transactions that only the output of earlier releases uses.

// Join returns the Tx of what a method hands out when it is given the transaction value.
//
// Deprecated: Use Scope.Join.
func Join(value any) *Tx { return txs.Join(value) }

// EndTx does what was put off until the end of the transactions of ctx.
//
// Deprecated: Use Scope.Committed or Scope.RolledBack.
func EndTx(ctx context.Context) { txs.Ending(ctx) }

// IsTx reports whether an argument is a transaction.
//
// Deprecated: Use IsTransaction.
func IsTx(value any) bool { return txs.Is(value) }
