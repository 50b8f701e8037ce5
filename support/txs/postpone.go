package txs

import (
	"context"
	"slices"
)

// This file puts work off until a transaction ends, as a cache does its eviction.

// Postpone has action run at the end of each transaction that a call is inside. One may be
// nested in another, and decogen cannot know which of them makes the call's work visible.
// ctx and values are as for [Scope.Begin].
//
// It reports whether action is sure to run. If not, the caller should act at once as well.
func (s *Scope) Postpone(ctx context.Context, action func(), values ...any) (sure bool) {
	around := s.findAround(ctx, values)
	if s.Untracked() {
		around = append(around, s.untracked)
	}
	around = slices.DeleteFunc(withEnclosing(around), func(tx *Tx) bool { return !tx.started.Load() })
	seen, unseen := false, false
	for _, tx := range s.oneOfEach(around) {
		willRun := tx.addAction(action)
		// Another stack of the same interface may well be of another database.
		if isOurs := tx.scope == s || tx.scope == nil || s.target == anyTarget; isOurs {
			seen = seen || willRun
			unseen = unseen || !willRun && !tx.isFinished()
		}
	}
	return seen && !unseen
}

// oneOfEach returns one Tx for each transaction among txs. Every layer that has seen a begin has a
// Tx of its own for it, and an action must run only once. It prefers the Tx of s, and then one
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

// addAction has action run at the end of tx, and reports whether that end will be seen.
func (tx *Tx) addAction(action func()) (willRun bool) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	// Nobody ends a transaction that was begun out of sight, and actions must not pile up in it.
	cannotEnd := tx.target == "" && !tx.watched
	if tx.finished || cannotEnd {
		return false
	}
	tx.actions = append(tx.actions, action)
	return tx.watched
}

// runActionsEarly runs the actions of a transaction that may have ended, and keeps them for its end.
func (tx *Tx) runActionsEarly() {
	tx.mu.Lock()
	actions := slices.Clone(tx.actions)
	tx.mu.Unlock()
	for _, action := range actions {
		action()
	}
}

// A Cache is cleared when a transaction that has written ends.
type Cache interface{ Clear() }

// AtEnd has cache cleared when tx ends, or any transaction around it.
func (tx *Tx) AtEnd(cache Cache) {
	if !tx.Open() {
		return
	}
	for _, each := range withEnclosing([]*Tx{tx}) {
		each.mu.Lock()
		isNew := each.started.Load() && !slices.Contains(each.caches, cache)
		if isNew {
			each.caches = append(each.caches, cache)
		}
		each.mu.Unlock()
		if isNew {
			each.addAction(cache.Clear)
		}
	}
}

// AtEnd has cache cleared at the end of each transaction that ctx is inside.
func (s *Scope) AtEnd(ctx context.Context, cache Cache) {
	for m := markOf(ctx); m != nil; m = m.outer {
		if m.tx.isOpenIn(s.target) {
			m.tx.AtEnd(cache)
		}
	}
}
