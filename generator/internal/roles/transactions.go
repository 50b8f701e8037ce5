package roles

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// isTransaction reports whether t can be committed and rolled back.
func isTransaction(t types.Type) bool {
	commit := shape.Method(t, "Commit")
	return commit != nil && shape.Has(t, "Rollback", "Abort", "Discard") &&
		!slices.ContainsFunc(slices.Collect(commit.Params().Variables()), func(v *types.Var) bool { return shape.IsBasic(v.Type(), types.IsString) })
}

// isOwn reports whether a value of type v is of the type of t, or of root.
func isOwn(v types.Type, t, root *model.Target) bool {
	if root.Form == model.Concrete {
		v = shape.Pointee(v)
	}
	return types.Identical(v, t.Go) || types.Identical(v, root.Go)
}

// callback returns the function that v is or holds, unless that is an option or an iterator.
func callback(v *model.Var) *types.Signature {
	t := v.Go
	if holder, ok := t.Underlying().(interface{ Elem() types.Type }); ok && !shape.IsPointer(t) && flow(t) == "" {
		if t = holder.Elem(); isOption(t) {
			return nil
		}
	}
	if sig, ok := t.Underlying().(*types.Signature); ok && !shape.IsOption(t) && flow(t) == "" {
		return sig
	}
	return nil
}

func (m *method) callsBack() bool {
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return callback(v) != nil })
}

// handed returns what the callbacks of m are given, and its own results.
func (m *method) handed() (given, results []types.Type) {
	for _, v := range m.inputs {
		if sig := callback(v); sig != nil {
			for param := range sig.Params().Variables() {
				given = append(given, param.Type())
			}
		}
	}
	for _, v := range m.Values() {
		results = append(results, v.Go)
	}
	return given, results
}

// transactions decides how the receiver, and each argument, stands to a transaction.
func (r *receiver) transactions() {
	var handedOut []types.Type // by a callback of a begin, which makes them transactions
	// A receiver that begins its own transactions may end them too, and is none itself.
	manages, holds := false, false
	for _, m := range r.methods {
		if given, results := m.handed(); m.Role == model.Begin {
			handedOut = append(handedOut, given...)
			holds = holds || len(results) == 0 && !m.callsBack()
			manages = manages || slices.ContainsFunc(results, func(t types.Type) bool {
				return shape.IsContext(t) || isOwn(t, r.Target, r.Target) && !hasSuffix(r.Declared, "Tx", "Txn", "TX", "Transaction", "Txx")
			})
		}
		if m.Act == model.Commits {
			manages = manages || slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return shape.Has(v.Go, "Close", "Commit") })
		}
	}
	r.Transaction = r.does(model.Commits) && r.has((*method).undoes) //nolint:staticcheck // as it was released
	r.Receiver.Transaction = r.does(model.Commits) && (r.has((*method).undoes) || r.does(model.RollsBack)) && !manages && !holds
	r.Receiver.Session = holds && r.does(model.Commits) || r.gives("database/sql/driver.Tx") || r.Package == "database/sql/driver" && !r.hasNamed("Open", "Connect", "OpenConnector")
	for _, m := range r.methods {
		for _, v := range m.inputs {
			v.Tx = r.txness(v, handedOut)
		}
	}
}

func (r *receiver) txness(v *model.Var, handedOut []types.Type) model.Txness {
	t := v.Go
	switch open := shape.IsInterface(t); {
	case v.Variadic || shape.IsError(t) || isOwn(t, r.Target, r.root) && !r.Receiver.Transaction:
	case isTransaction(t) && (open || shape.IsPointer(t) || shape.Name(t) != ""):
		return model.IsTx
	case open && shape.Has(t, "Exec", "ExecContext", "Query", "QueryContext", "QueryRow", "QueryRowContext"):
		return model.LikelyTx
	case (open && !shape.IsAny(t) || shape.IsPointer(t)) && slices.ContainsFunc(handedOut, func(h types.Type) bool { return types.Identical(h, t) }):
		return model.IsTx
	case open && flow(t) == "":
		return model.MaybeTx
	}
	return model.NoTx
}

// comesBack reports whether the transaction that m begins can come back to the
// receiver: in a context, or as an argument.
func (r *receiver) comesBack(m *method) bool {
	given, results := m.handed()
	return slices.ContainsFunc(slices.Concat(given, results), shape.IsContext) || r.has(func(other *method) bool {
		return slices.ContainsFunc(other.inputs, func(v *model.Var) bool { return v.Tx >= model.LikelyTx })
	})
}
