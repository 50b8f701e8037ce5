package roles

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file says what is a transaction. How one travels is in routes.go.

// isTransaction reports whether a value of type t is a transaction: it can be committed and
// rolled back. A Commit that takes a string is that of a version control system.
func isTransaction(t types.Type) bool {
	commit := shape.Method(t, "Commit")
	if commit == nil || !shape.Has(t, "Rollback", "Abort", "Discard") {
		return false
	}
	isText := func(v *types.Var) bool { return shape.IsBasic(v.Type(), types.IsString) }
	return !slices.ContainsFunc(slices.Collect(commit.Params().Variables()), isText)
}

// isQuerier reports whether t is an interface that a database and its transactions share,
// so that only a value can tell which it is.
func isQuerier(t types.Type) bool {
	return shape.IsInterface(t) && shape.Has(t, "Exec", "ExecContext", "Query", "QueryContext", "QueryRow", "QueryRowContext")
}

// classifyReceiver decides whether r is a transaction, a connection or neither. It asks the
// roles of the methods and not isTransaction, because a user may have declared them.
func (r *receiver) classifyReceiver() {
	commits := r.does(model.Commits)
	rollsBack := r.has((*method).undoes) || r.does(model.RollsBack)
	// A receiver that begins transactions may end them too, and is none itself.
	isConnection := r.has(func(m *method) bool { return m.countsAsBegin() && !m.hasResults() && !m.callsBack() })
	isManager := r.has((*method).managesTransactions)
	isOfDriver := r.gives("database/sql/driver.Tx") || r.Package == "database/sql/driver" && !r.hasNamed("Open", "Connect", "OpenConnector")

	r.Transaction = commits && r.has((*method).undoes) //nolint:staticcheck // the deprecated field, which only users' own kinds read
	r.Receiver.Transaction = commits && rollsBack && !isManager && !isConnection
	r.Receiver.Session = isConnection && commits || isOfDriver
	r.Receiver.MayBeTransaction = isQuerier(r.Go) && !commits && !isOfDriver
}

// countsAsBegin reports whether m shows that its receiver begins transactions, and so is none.
// One that only looks like a begin counts unless the edition would then start to repeat the
// receiver's writes, which it leaves alone in a transaction.
func (m *method) countsAsBegin() bool {
	return m.Role == model.Begin || m.receiver.root.Edition.RepeatsOnlyWhatIsSafe && m.looksLikeBegin()
}

// managesTransactions reports whether m begins or ends a transaction that is not its receiver,
// although the receiver has the Commit.
func (m *method) managesTransactions() bool {
	r := m.receiver
	switch {
	case m.Act == model.Commits:
		isToldWhich := r.root.Edition.RepeatsOnlyWhatIsSafe && m.takesSubject() && r.has((*method).countsAsBegin)
		return isToldWhich || slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return shape.Has(v.Go, "Close", "Commit") })
	case !m.countsAsBegin():
		return false
	}
	// The Begin of a type that is named as a transaction makes a savepoint.
	makesSavepoint := hasSuffix(r.Declared, "Tx", "Txn", "TX", "Transaction", "Txx")
	return slices.ContainsFunc(m.Values(), func(v *model.Var) bool {
		return v.IsContext || isOwn(v.Go, r.Target, r.Target) && !makesSavepoint
	})
}

// isOwn reports whether a value of type v is of the type of t, or of root.
func isOwn(v types.Type, t, root *model.Target) bool {
	if root.Form == model.Concrete {
		v = shape.Pointee(v)
	}
	return types.Identical(v, t.Go) || types.Identical(v, root.Go)
}
