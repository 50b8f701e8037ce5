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
	for _, tx := range around {
		if tx.scope != s.bestWitness(tx.target, around) {
			continue
		}
		willRun := tx.addAction(action)
		// Another stack of the same interface may well be of another database.
		if isOurs := tx.scope == s || tx.scope == nil || s.target == anyTarget; isOurs {
			seen = seen || willRun
			unseen = unseen || !willRun && !tx.isFinished()
		}
	}
	return seen && !unseen
}

// bestWitness picks one of the layers that have seen target begin the transactions in txs.
// Each layer has its own Tx for the same transaction, and an action must run only once.
func (s *Scope) bestWitness(target string, txs []*Tx) *Scope {
	var best *Tx
	for _, tx := range txs {
		switch {
		case tx.target != target:
		case tx.scope == s:
			return s
		case best == nil || !best.isWatched() && tx.isWatched():
			best = tx
		}
	}
	return best.scope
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
