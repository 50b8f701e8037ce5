package txs

import "context"

// This file holds the functions that only the output of earlier releases uses.

// Join returns the Tx of what a method hands out when it is given the transaction value.
//
// Deprecated: Use Scope.Join.
func Join(value any) *Tx { return join(findAround(context.Background(), []any{value}, nil)) }

// Ending does what was postponed in the transactions of ctx, for a call that may have ended one.
//
// Deprecated: Use Scope.Committed or Scope.RolledBack.
func Ending(ctx context.Context) { ending(ctx, false) }
