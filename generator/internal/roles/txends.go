package roles

import (
	"slices"

	"github.com/decogen/decogen/generator/model"
)

// This file finds the methods that end a transaction.

// endOfTransactionRule is the Rule of a method that no rule in ends.go takes for an end, because
// only the begins show that what it is given is a transaction.
const endOfTransactionRule = "the end of a transaction"

// findEnding says which transaction m ends, or returns nil if it ends none.
func (t *tracer) findEnding(m *method) *model.Ending {
	isTxEnd := m.isNamedAsTxEnd() && m.Begins == nil
	siblingBegins := func(route model.Route) bool {
		return m.receiver.has(func(begin *method) bool { return begin.Begins.Travels(route) && !begin.Begins.InCallback() })
	}
	ending := &model.Ending{Commits: m.isNamedAsCommit()}
	if i := slices.IndexFunc(m.TxArguments, m.endsArgument); i >= 0 {
		ending.Routes, ending.Argument = []model.Route{model.ByValue}, m.TxArguments[i].Var
		return ending
	}
	endsWhole := isTxEnd && !m.takesSubject()
	if endsWhole && siblingBegins(model.ByConnection) {
		ending.Routes = append(ending.Routes, model.ByConnection)
	}
	hasContext := m.Context != nil || m.Carrier != nil
	if endsWhole && hasContext && siblingBegins(model.ByContext) {
		ending.Routes = append(ending.Routes, model.ByContext)
	}
	if len(ending.Routes) > 0 {
		return ending
	}
	endsReceiver := m.Act == model.Commits || m.Act == model.RollsBack
	if m.Act == model.Closes || m.Act == model.Finishes {
		endsReceiver = t.isReturnedByBegin(m.receiver.Target)
	}
	if endsReceiver {
		ending.Routes = []model.Route{model.ByValue}
		return ending
	}
	if m.endsTransactionOutOfSight() {
		return ending
	}
	return nil
}

// endsArgument reports whether m ends the transaction that it is given at place.
func (m *method) endsArgument(place *model.TxArgument) bool {
	isHandedOut := len(place.From) > 0
	isTransaction := place.IsParameter() && (place.Is >= model.LikelyTx || isHandedOut)
	if !isTransaction || m.Begins != nil {
		return false
	}
	// Cancel(ctx, tx, orderID) and Finish(ctx, db, jobID) are statements within the transaction.
	isAboutMore := slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return v != place.Var && isSubject(v) })
	if isAboutMore {
		return m.isNamedAsTxEnd() && (isHandedOut || !m.named("End", "Finish"))
	}
	// On what may be the database, as in CloseAll(ctx, db), only a Commit or a Rollback is no statement.
	return m.isNamedAsTxEnd() || m.isNamedAsAnyEnd() && place.Is != model.LikelyTx
}

// isNamedAsAnyEnd is true of Cancel and ReleaseTx, and not of CancelOrder or CloseAll.
func (m *method) isNamedAsAnyEnd() bool {
	namesNothingElse := len(m.words) == 1 || len(m.words) == 2 && transactionWords.has(m.lastWord())
	return namesNothingElse && m.startsWith("Cancel", "Close", "Release", "Abort", "Discard")
}

// endsTransactionOutOfSight reports whether m ends a transaction, and is told which in a way that
// generated code cannot look up: by a plain string, or within a request.
func (m *method) endsTransactionOutOfSight() bool {
	namesTransaction := m.isNamedAsAnyEnd() && len(m.words) > 1
	isNamedAsEnd := m.isNamedAsTxEnd() || namesTransaction
	if m.Begins != nil || !m.takesSubject() || !isNamedAsEnd {
		return false
	}
	holdsTransaction := slices.ContainsFunc(m.TxArguments, func(place *model.TxArgument) bool {
		return place.Is == model.IsTx && len(place.Fields) > 0
	})
	isCommitOrRollback := m.isNamedAsCommit() || m.isNamedAsRollback()
	return holdsTransaction && isCommitOrRollback || m.receiver.has((*method).leavesEndToSibling)
}

// leavesEndToSibling reports whether m is a begin whose transaction can be ended only by giving what
// it returns to another method. Beside any other begin, Rollback(ctx, name) is about something else.
func (m *method) leavesEndToSibling() bool {
	tx := m.Begins
	if tx == nil || tx.InCallback() || m.isDoubtfulBegin() {
		return false
	}
	endsItself := slices.ContainsFunc(tx.Handles, func(h *model.Handle) bool { return h.HasCommit || h.IsEnd })
	return !endsItself && !tx.Travels(model.ByContext) && !tx.Travels(model.ByConnection)
}

func (t *tracer) isReturnedByBegin(target *model.Target) bool {
	return slices.ContainsFunc(t.begins, func(begin *method) bool {
		isOfTarget := func(h *model.Handle) bool { return h.Var.Follows == target }
		return !begin.Begins.InCallback() && slices.ContainsFunc(begin.Begins.Handles, isOfTarget)
	})
}

// becomeEnd gives m, which ends a transaction, the role that says so, unless it has a declared one.
// The begin and the end must reach the same implementation.
func (m *method) becomeEnd() {
	m.Stays = true
	for _, sibling := range m.receiver.methods {
		sibling.Stays = sibling.Stays || len(m.Ending.Routes) == 0 && sibling.leavesEndToSibling()
	}
	if m.Role == model.End || m.Source != model.Guessed {
		return
	}
	is := release
	if m.isNamedAsCommit() {
		is = commit
	} else if m.isNamedAsRollback() {
		is = rollback
	}
	m.Role, m.Act, m.Rule, m.Sure = is.role, is.act, endOfTransactionRule, true
}
