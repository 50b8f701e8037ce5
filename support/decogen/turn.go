package decogen

import (
	"context"
	"sync"

	"github.com/decogen/decogen/support/txs"
)

// A Turn is one call's right to use a lock, or a pool's member, that the begin of its
// transaction holds.
type Turn = txs.Turn

// TakeTurn waits for the turn of a call that is made within the callback of a begin that holds
// resource. It returns nil for any other call, which must acquire the resource itself. values
// are the Tx of the call's receiver, and its arguments.
func TakeTurn(ctx context.Context, resource any, values ...any) *Turn {
	if !txs.AnyHeld() {
		return nil
	}
	return txs.TakeTurn(ctx, false, resource, values)
}

// TakeTurnOrGiveUp is TakeTurn, but also returns nil when ctx ends.
func TakeTurnOrGiveUp(ctx context.Context, resource any, values ...any) *Turn {
	if !txs.AnyHeld() {
		return nil
	}
	return txs.TakeTurn(ctx, true, resource, values)
}

// LockerFor returns what a call, and the iterator that it returns, must lock. That is locker, or
// inside a transaction whose begin holds locker, something that takes turns.
func LockerFor(ctx context.Context, locker sync.Locker, values ...any) sync.Locker {
	return txs.LockerFor(ctx, locker, values...)
}
