package roles

import (
	"go/types"
	"regexp"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

var (
	// A method of such a name starts a transaction, whatever it hands out.
	transacts = called(`(Run|Do|Exec|Execute|Start|New|Open|Begin)?(In|With|Within|As)?(Read|Write|ReadWrite|ReadOnly|Serializable)?` +
		`(Tx|Txn|TX|Transaction)(Func|Context|WithOptions)?|Transact|Atomic(ally)?|Begin(Func|Context)?`)
	beginsSomething = called(`Begin~`)
	// One of such a name visits many things, even if they are of the target's own type.
	visits = called(`(Walk|Each|ForEach|Range|Visit|Iter|Iterate|Scan|List|All|Traverse|Inspect)~`)
	undoes = called(`Rollback|Abort|Discard`)
	opens  = called(`Open|Connect|OpenConnector`)
	txName = regexp.MustCompile(`(Tx|Txn|TX|Transaction|Txx)$`)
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

// begins guesses whether m starts a transaction.
func (r *receiver) begins(m *method) bool {
	own := func(t types.Type) bool { return isOwn(t, r.Target, r.root) }
	given, results := m.handed()
	named := transacts.MatchString(m.form)
	if m.callsBack() {
		return !visits.MatchString(m.form) && (named || slices.ContainsFunc(given, func(t types.Type) bool {
			return isTransaction(t) || own(t) || shape.Short(t) == "Tx" || shape.Short(t) == "Txn"
		}))
	}
	if slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return isTransaction(v.Go) || named && shape.IsInterface(v.Go) && !v.Variadic }) {
		return false // it joins one
	}
	if len(results) == 0 {
		return named && r.has(undoes) && !m.identifies()
	}
	return slices.ContainsFunc(results, func(t types.Type) bool {
		return isTransaction(t) && !own(t) && (named || m.Error != nil || m.Context != nil) ||
			(named && !m.identifies() || beginsSomething.MatchString(m.form)) && (shape.IsInterface(t) || own(t))
	})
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
				return shape.IsContext(t) || isOwn(t, r.Target, r.Target) && !txName.MatchString(r.Declared)
			})
		}
		if m.Act == model.Commits {
			manages = manages || slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return shape.Has(v.Go, "Close", "Commit") })
		}
	}
	r.Transaction = r.does(model.Commits) && r.has(undoes) //nolint:staticcheck // as it was released
	r.Receiver.Transaction = r.does(model.Commits) && (r.has(undoes) || r.does(model.RollsBack)) && !manages && !holds
	r.Receiver.Session = holds && r.does(model.Commits) || r.gives("database/sql/driver.Tx") || r.Package == "database/sql/driver" && !r.has(opens)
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
	return slices.ContainsFunc(slices.Concat(given, results), shape.IsContext) || r.some(func(other *method) bool {
		return slices.ContainsFunc(other.inputs, func(v *model.Var) bool { return v.Tx >= model.LikelyTx })
	})
}
