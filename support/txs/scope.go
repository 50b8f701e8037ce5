package txs

import "context"

// This file follows a transaction that travels in a context.

type markKey struct{}

// A mark says that a context has come through a begin.
type mark struct {
	tx    *Tx
	outer *mark
}

func markOf(ctx context.Context) *mark {
	if ctx == nil {
		return nil
	}
	m, _ := ctx.Value(markKey{}).(*mark)
	return m
}

// Mark returns ctx, known to be inside tx until that ends.
func (tx *Tx) Mark(ctx context.Context) context.Context {
	if ctx == nil {
		return nil
	}
	return context.WithValue(ctx, markKey{}, &mark{tx, markOf(ctx)})
}

// Ending clears the caches that were written within ctx. It is for the end of a
// transaction whose begin has returned ctx, which stays marked.
func Ending(ctx context.Context) {
	for m := markOf(ctx); m != nil; m = m.outer {
		m.tx.clear()
	}
}

// A Scope says which contexts are inside a transaction, for one decorator.
type Scope struct {
	target string
	holds  func(context.Context) bool // nil if none can be
}

// NewScope returns the Scope of the begins of target: of none for "", and of all for "*".
// ask is the option InTransaction, which replaces them unless it is nil.
func NewScope(target string, ask func(context.Context) bool) Scope {
	s := Scope{target: target}
	if ask != nil {
		s.holds = func(ctx context.Context) bool { return ctx != nil && ask(ctx) }
	} else if target != "" {
		s.holds = func(ctx context.Context) bool {
			for m := markOf(ctx); m != nil; m = m.outer {
				if m.tx.of(target) {
					return true
				}
			}
			return false
		}
	}
	return s
}

func (tx *Tx) of(target string) bool { return (target == "*" || target == tx.target) && tx.Open() }

// Holds reports whether ctx is inside a transaction.
func (s *Scope) Holds(ctx context.Context) bool { return s.holds != nil && s.holds(ctx) }

// AtEnd has cache cleared at the end of each transaction that ctx is inside. One may
// be nested in another, and only the outermost commits.
func (s *Scope) AtEnd(ctx context.Context, cache Cache) {
	for m := markOf(ctx); m != nil; m = m.outer {
		if m.tx.of(s.target) {
			m.tx.AtEnd(cache)
		}
	}
}
