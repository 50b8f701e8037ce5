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

// Mark returns ctx, known to be inside tx once that has started.
func (tx *Tx) Mark(ctx context.Context) context.Context {
	if ctx == nil {
		return nil
	}
	return context.WithValue(ctx, markKey{}, &mark{tx, markOf(ctx)})
}

// anyTarget is the target of a Scope that joins the transactions of all interfaces.
const anyTarget = "*"

// A Scope is one layer's view of transactions. It begins that layer's, and says which
// contexts are inside one. The zero Scope finds none. Do not copy a Scope once it is in use.
type Scope struct {
	target string                     // whose begins count
	holds  func(context.Context) bool // nil if no context can be inside
	asks   bool                       // holds is the user's own rule
	// untracked has the running transactions that leave no trace in a context or a value.
	untracked *Tx
}

// NewScope returns the Scope of the begins of target: of none for "", and of all for "*".
// ask is the option InTransaction, which replaces them unless it is nil.
func NewScope(target string, ask func(context.Context) bool) Scope {
	s := Scope{target: target, asks: ask != nil, untracked: Connection()}
	if ask != nil {
		s.holds = func(ctx context.Context) bool { return ctx != nil && ask(ctx) }
	} else if target != "" {
		s.holds = func(ctx context.Context) bool {
			for m := markOf(ctx); m != nil; m = m.outer {
				if m.tx.isOpenIn(target) {
					return true
				}
			}
			return false
		}
	}
	return s
}

func (tx *Tx) isOpenIn(target string) bool {
	return (target == anyTarget || target == tx.target) && tx.started.Load()
}

// Holds reports whether ctx is inside a transaction.
func (s *Scope) Holds(ctx context.Context) bool { return s.holds != nil && s.holds(ctx) }

// findAround is the function of that name, for the marks that count in s.
func (s *Scope) findAround(ctx context.Context, values []any) []*Tx {
	return findAround(ctx, values, func(tx *Tx) bool { return tx.isOpenIn(s.target) })
}

// Begin returns the Tx of a call that begins a transaction of target and leaves it open.
// values are the Tx of the call's receiver and those of its arguments that may be
// transactions: the new one is nested in them. Call [Tx.Start] if the call succeeds.
func (s *Scope) Begin(ctx context.Context, target string, values ...any) *Tx {
	tx := &Tx{ctx: ctx, scope: s, target: target}
	tx.setEnclosing(s.findAround(ctx, values))
	return tx
}

// BeginFunc is Begin for a transaction that runs in a callback. Call [Tx.Start] when the
// callback is called, and [Tx.End] when the call returns.
func (s *Scope) BeginFunc(ctx context.Context, target string, values ...any) *Tx {
	tx := s.Begin(ctx, target, values...)
	tx.inCallback = true
	return tx
}

// Join returns the Tx of what a call inside a transaction hands out. ctx and values are as
// for Begin.
func (s *Scope) Join(ctx context.Context, values ...any) *Tx {
	around := s.findAround(ctx, values)
	tx := join(around)
	if len(around) > 0 {
		tx.ctx = around[0].beginContext()
	}
	return tx
}

// StartUntracked is [Tx.Start] for a transaction that leaves no trace in the calls that are
// made inside it. Until the returned function is called, any call may be one of those.
func (s *Scope) StartUntracked(tx *Tx) (stop func()) {
	tx.Start()
	s.untracked.pushLevel(tx)
	return func() { s.untracked.removeLevel(tx) }
}

// Untracked reports whether such a transaction is running. The user's own rule overrules it.
func (s *Scope) Untracked() bool { return !s.asks && s.untracked.Open() }

// own returns the transactions that s has begun and ctx has come through, the innermost first.
func (s *Scope) own(ctx context.Context) []*Tx {
	return findAround(ctx, nil, func(tx *Tx) bool { return tx.scope == s && tx.started.Load() && !tx.inCallback })
}

// Committed says that a Commit with ctx has returned err. If it has failed, it may be tried
// again, or may have had its effect, so what was postponed is done now and again at the end.
func (s *Scope) Committed(ctx context.Context, err error) {
	own, inDoubt := s.own(ctx), InDoubt(ctx, err)
	if len(own) == 0 { // it began in another stack, or in a callback
		ending(ctx, inDoubt)
	}
	// A caller may commit nested transactions one after another with the innermost context.
	for _, tx := range own {
		tx.mu.Lock()
		isOver := tx.finished
		tx.committed = tx.committed || !isOver && err == nil
		tx.mu.Unlock()
		switch {
		case isOver:
			continue
		case err == nil:
			tx.finish(false)
		default:
			tx.workEarly(inDoubt)
		}
		return
	}
}

// RolledBack says that a Rollback with ctx has returned. One that was deferred, and follows
// the Commit, ends nothing else.
func (s *Scope) RolledBack(ctx context.Context) {
	if own := s.own(ctx); len(own) > 0 {
		own[0].finish(false)
	} else {
		ending(ctx, false)
	}
}

// HasCommitted reports whether the transaction of ctx has been committed.
func (s *Scope) HasCommitted(ctx context.Context) bool {
	own := s.own(ctx)
	if len(own) == 0 {
		return false
	}
	own[0].mu.Lock()
	defer own[0].mu.Unlock()
	return own[0].committed
}

// ending does what was postponed in the transactions of ctx. It is for a call that may have
// ended one of them, so they will do it again at their own ends.
func ending(ctx context.Context, inDoubt bool) {
	for m := markOf(ctx); m != nil; m = m.outer {
		m.tx.workEarly(inDoubt)
	}
}
