package txs

import (
	"context"

	"github.com/decogen/decogen/support/calls"
)

// This file holds the methods that only the output of earlier releases calls. Nobody can tell from
// a package's names whether it calls a method, so every copy has this file: it comes with clearAtEnd.

// Enter says that the connection's Begin has returned err. Any [Tx.End] then ends all its transactions.
//
// Deprecated: Use Began.
func (tx *Tx) Enter(err error) { tx.Began(context.Background(), err) }

// A Cache is cleared when a transaction that has written ends.
//
// Deprecated: Use Work.
type Cache interface{ Clear() }

// clearing is the Work of clearing a cache, once however often it is postponed.
type clearing struct{ cache Cache }

func (c clearing) Do(context.Context, bool) { c.cache.Clear() }

func (c clearing) Merge(later Work) Work {
	if calls.Same[Work](c, later) {
		return later
	}
	return nil
}

// AtEnd has cache cleared when tx ends, or any transaction around it.
//
// Deprecated: Use Scope.PostponeWork.
func (tx *Tx) AtEnd(cache Cache) { tx.clearAtEnd(cache) }

func (tx *Tx) clearAtEnd(cache Cache) {
	if !tx.Open() {
		return
	}
	for _, each := range withEnclosing([]*Tx{tx}) {
		if each.started.Load() {
			each.addWork(context.Background(), clearing{cache})
		}
	}
}

// AtEnd has cache cleared at the end of each transaction that ctx is inside.
//
// Deprecated: Use PostponeWork.
func (s *Scope) AtEnd(ctx context.Context, cache Cache) {
	for m := markOf(ctx); m != nil; m = m.outer {
		if m.tx.isOpenIn(s.target) {
			m.tx.clearAtEnd(cache)
		}
	}
}
