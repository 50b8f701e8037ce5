package txs

import (
	"context"
	"slices"
)

// This file puts work off until a transaction ends, as a cache does its eviction.

// Work is something to do at the end of a transaction.
type Work interface {
	// Do does it, perhaps more than once. ctx is that of the first call that it was postponed by.
	// inDoubt is set if the transaction may still be committed, although it has failed (see [InDoubt]).
	Do(ctx context.Context, inDoubt bool)
	// Merge returns one Work that does both this and later, or nil if they cannot be done together.
	// Either may be in use elsewhere, so it must leave them as they are.
	Merge(later Work) Work
}

type postponed struct {
	ctx  context.Context // or nil, for that of the begin
	work Work
}

// An action is Work that is done by itself, however the transaction ends.
type action func()

func (a action) Do(context.Context, bool) { a() }
func (action) Merge(Work) Work            { return nil }

// Postpone is [Scope.PostponeWork] for a plain function.
func (s *Scope) Postpone(ctx context.Context, do func(), values ...any) (sure bool) {
	return s.PostponeWork(ctx, action(do), values...)
}

// PostponeWork has work done at the end of each transaction that a call is inside. One may be
// nested in another, and decogen cannot know which of them makes the call's effect visible.
// ctx and values are as for [Scope.Begin].
//
// It reports whether that is sure to happen. If not, the caller should act at once as well.
func (s *Scope) PostponeWork(ctx context.Context, work Work, values ...any) (sure bool) {
	around := s.findAround(ctx, values)
	if s.Untracked() {
		around = append(around, s.untracked)
	}
	around = slices.DeleteFunc(withEnclosing(around), func(tx *Tx) bool { return !tx.started.Load() })
	seen, unseen := false, false
	for _, tx := range s.oneOfEach(around) {
		willRun := tx.addWork(ctx, work)
		// Another stack of the same interface may well be of another database.
		if isOurs := tx.scope == s || tx.scope == nil || s.target == anyTarget; isOurs {
			seen = seen || willRun
			unseen = unseen || !willRun && !tx.isFinished()
		}
	}
	return seen && !unseen
}

// oneOfEach returns one Tx for each transaction among txs. Every layer that has seen a begin has a
// Tx of its own for it, and work must be done only once. It prefers the Tx of s, and then one
// whose end will be seen.
func (s *Scope) oneOfEach(txs []*Tx) (picked []*Tx) {
	isOwn := func(tx *Tx) bool { return tx.scope == s }
	isAny := func(*Tx) bool { return true }
	for _, isPreferred := range []func(*Tx) bool{isOwn, (*Tx).isWatched, isAny} {
		for _, tx := range txs {
			if isPreferred(tx) && !slices.ContainsFunc(picked, tx.isSameTransaction) {
				picked = append(picked, tx)
			}
		}
	}
	return picked
}

// isSameTransaction reports whether other is tx, or another layer's Tx for the same call of a begin.
// If they were of two calls, a context or value could be inside both only by one being nested in the other.
func (tx *Tx) isSameTransaction(other *Tx) bool {
	isNested := slices.Contains(tx.around(), other) || slices.Contains(other.around(), tx)
	return tx == other || tx.target == other.target && tx.scope != other.scope && !isNested
}

func (tx *Tx) isWatched() bool {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	return tx.watched
}

func (tx *Tx) isFinished() bool {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	return tx.finished
}

// addWork has work done at the end of tx, and reports whether that end will be seen.
func (tx *Tx) addWork(ctx context.Context, work Work) (willRun bool) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	// Nobody ends a transaction that was begun out of sight, and work must not pile up in it.
	cannotEnd := tx.target == "" && !tx.watched
	if tx.finished || cannotEnd {
		return false
	}
	if _, isAction := work.(action); !isAction { // of which there may be thousands, and none merges
		for i, earlier := range tx.postponed {
			if both := earlier.work.Merge(work); both != nil {
				tx.postponed[i].work = both
				return tx.watched
			}
		}
	}
	if tx.custody.contextEnded {
		ctx = nil
	}
	tx.postponed = append(tx.postponed, postponed{ctx, work})
	return tx.watched
}

// workEarly does the work of a transaction that may have ended, and keeps it for the end.
func (tx *Tx) workEarly(inDoubt bool) {
	tx.mu.Lock()
	due := slices.Clone(tx.postponed)
	tx.mu.Unlock()
	tx.do(due, inDoubt)
}

func (tx *Tx) do(due []postponed, inDoubt bool) {
	for _, p := range due {
		if p.ctx == nil {
			p.ctx = tx.Context()
		}
		p.work.Do(p.ctx, inDoubt)
	}
}
