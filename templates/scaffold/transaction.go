package scaffold

import (
	"go/types"
	"maps"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file is the one place that says whether a call is inside a transaction. The model says
// how each transaction travels, and tracking.go writes what the begins and ends do about it.

// The fields that a decorator has for transactions.
const (
	txField      = "tx"      // the Tx that a followed value, or a connection, belongs to
	scopeField   = "scope"   // the decorator's Scope
	wrapsTxField = "wrapsTx" // whether the value that was given to Wrap is a transaction
)

// transactions is what the begins of a target, and of all that it follows, come to together.
type transactions struct {
	begins []*model.Method

	// The interfaces whose values may be inside a transaction, by how they come to be:
	begun       interfaceSet // they are handed out by a begin or a transaction
	byArgument  interfaceSet // by a method that is given one
	byContext   interfaceSet // by a method that has a context
	connections interfaceSet // they are connections, or are handed out by one
}

// txUse is what a kind has asked about transactions. It decides what the prologues track.
type txUse struct {
	hasOption      bool      // InTransaction
	asking         []*Method // the methods that ask whether they are inside one
	postponed      []*Method // the methods that put work off until its end
	holdsResources bool      // it holds a resource during calls
	// takesSafeSide is set if it counts a call as inside one when nobody can tell.
	takesSafeSide bool
	// readsCommits is set if it needs to know whether the transaction of a context has committed.
	readsCommits bool
}

func (s *stack) findTransactions() (found transactions) {
	s.eachMethod(func(_ *model.Target, m *model.Method) {
		if m.Begins != nil {
			found.begins = append(found.begins, m)
		}
	})
	found.begun = s.followedFrom(func(t *model.Target, _ *model.Method, at valuePosition) bool {
		return at.inTransaction || t.Receiver.Transaction
	})
	found.byArgument = s.followedFrom(func(_ *model.Target, m *model.Method, _ valuePosition) bool { return len(m.TxArguments) > 0 })
	found.byContext = s.followedFrom(func(_ *model.Target, m *model.Method, at valuePosition) bool {
		return !at.inTransaction && (m.Context != nil || m.Carrier != nil)
	})
	found.connections = s.followedFrom(func(t *model.Target, _ *model.Method, _ valuePosition) bool { return isConnection(t) })
	s.eachMethod(func(t *model.Target, _ *model.Method) {
		if isConnection(t) {
			found.connections[t] = true
		}
	})
	return found
}

// have reports whether the transaction of some begin is such.
func (txs transactions) have(such func(*model.Transaction) bool) bool {
	return slices.ContainsFunc(txs.begins, func(begin *model.Method) bool { return such(begin.Begins) })
}

func (txs transactions) travel(route model.Route) bool {
	return txs.have(func(tx *model.Transaction) bool { return tx.Travels(route) })
}

// isUntracked reports whether tx runs in a callback, and the calls inside it may show no sign of it.
func isUntracked(tx *model.Transaction) bool { return tx.InCallback() && tx.Lost != "" }

// isConnection reports whether t is itself inside the transactions that it begins.
func isConnection(t *model.Target) bool {
	return slices.ContainsFunc(t.Methods, func(m *model.Method) bool { return m.Begins.Travels(model.ByConnection) })
}

// OfferInTransaction adds the option InTransaction, which [Method.Inside] then asks.
func (d *Decorator) OfferInTransaction() {
	d.txUse.hasOption = true
	if d.like != "" { // that struct has it
		return
	}
	d.Option("InTransaction", Func().Params(code.Context()).Bool(), "InTransaction, if set, says which contexts are inside a transaction, in place of decogen's own rule.")
}

// AlwaysInside reports whether each call of the method is inside a transaction, because its
// receiver is one, or was handed out by a target that is one.
func (m *Method) AlwaysInside() bool {
	return m.Interface().Receiver.Transaction || m.d.Target.Receiver.Transaction
}

// Inside writes the condition that the call is inside a transaction, however that has reached it:
//
//	tx != nil || d.tx.Open() || d.scope.Holds(ctx)
//
// It returns nil if the call cannot be inside one. It writes true for a method that is
// [Method.AlwaysInside], unless --force has overruled that. A kind that calls it gets all that
// the answer needs: its begins mark what they hand out, and the user is told of a begin whose
// transaction cannot be followed.
func (m *Method) Inside() Code {
	m.d.txUse.takesSafeSide = true
	return m.inside(true)
}

// KnownInside is [Method.Inside] without the calls that only may be inside a transaction which
// decogen cannot follow. It is for a kind to which neither answer is safe: a pool would make
// such a call wait for the member that the begin holds.
func (m *Method) KnownInside() Code { return m.inside(false) }

func (m *Method) inside(whenInDoubt bool) Code {
	d := m.d
	d.txUse.asking = append(d.txUse.asking, m)
	if m.AlwaysInside() && !m.Forced[d.kind.Name] {
		return True()
	}
	var conditions []Code
	for _, place := range m.TxArguments {
		if whenInDoubt || !place.Hidden {
			conditions = append(conditions, m.argumentCondition(place))
		}
	}
	if d.Target.Receiver.MayBeTransaction {
		if !d.HasField(wrapsTxField) {
			d.Field(wrapsTxField, Bool(), d.Support("IsTransaction").Call(Id("next")))
		}
		conditions = append(conditions, d.Ref(wrapsTxField))
	}
	if tx := m.receiverTx(); tx != nil {
		conditions = append(conditions, tx.Dot("Open").Call())
	}
	if m.contextMayBeInside() {
		conditions = append(conditions, d.scope().Dot("Holds").Call(m.Ctx()))
	}
	if whenInDoubt && d.s.txs.have(isUntracked) {
		conditions = append(conditions, d.scope().Dot("Untracked").Call())
	}
	if len(conditions) == 0 {
		return nil
	}
	return code.Either(conditions...)
}

// Postpone writes a condition that has the function which action writes run at the end of each
// transaction that the call is inside. The condition holds if that end is sure to be seen. If it
// does not hold, the kind should act at once. Postpone returns nil, and does not call action, if
// the call cannot be inside a transaction whose end could be seen.
func (m *Method) Postpone(action func() Code) Code { return m.postpone("Postpone", action) }

// postpone is Postpone with the given method of the run-time scope.
func (m *Method) postpone(method string, action func() Code) Code {
	d := m.d
	d.txUse.postponed = append(d.txUse.postponed, m)
	inside, values := m.Inside(), m.txValues()
	if inside == nil || len(values) == 0 && !m.mayBeMarked() && !d.s.txs.have(isUntracked) {
		return nil
	}
	postpone := d.scope().Dot(method).Call(append([]Code{m.Ctx(), action()}, values...)...)
	if code.Text(inside) == "true" {
		return postpone
	}
	return code.All(Parens(inside), postpone)
}

// mayBeMarked reports whether a begin may have marked m's context.
func (m *Method) mayBeMarked() bool { return m.HasCtx() && m.d.marksMayCount() }

func (d *Decorator) marksMayCount() bool { return d.s.txs.travel(model.ByContext) || d.Target.JoinsTx }

// contextMayBeInside is mayBeMarked, or else the option InTransaction may say that it is inside.
func (m *Method) contextMayBeInside() bool {
	return m.mayBeMarked() || m.HasCtx() && m.d.txUse.hasOption
}

// targetName returns the name that the target's begins mark a context with.
func (s *stack) targetName() string { return s.root.target.Package + "." + s.root.target.Declared }

// scope writes the decorator's Scope, and adds that field if it is not there yet.
func (d *Decorator) scope() *Statement {
	if !d.HasField(scopeField) {
		d.Field(scopeField, d.Support("Scope"), nil) // setUpScope gives it its value
	}
	return d.Ref(scopeField)
}

// setUpScope gives the Scope its value, once it is known whether the kind has the option InTransaction.
func (d *Decorator) setUpScope() {
	if !d.HasField(scopeField) {
		return
	}
	target, ask := "", Nil()
	if d.Target.JoinsTx {
		target = "*"
	} else if d.s.txs.travel(model.ByContext) {
		target = d.s.targetName()
	}
	if d.txUse.hasOption {
		ask = Id("o").Dot("InTransaction")
	}
	d.byName[scopeField].value = d.Support("NewScope").Call(Lit(target), ask)
}

// receiverTx writes the Tx that m's receiver belongs to, or returns nil if it cannot belong to one.
func (m *Method) receiverTx() *Statement {
	if tx := m.connectionTx(); tx != nil {
		return tx
	}
	return m.followedTx()
}

// followedTx is receiverTx for a receiver that was handed out inside a transaction.
func (m *Method) followedTx() *Statement {
	if !m.OnFollowed() {
		return nil
	}
	txs := m.d.s.txs
	inside := interfaceSet{}
	if m.d.marksMayCount() || m.d.txUse.hasOption {
		maps.Copy(inside, txs.byContext)
	}
	if m.d.kind.Follows != FollowOutsideTransactions { // which leaves the others undecorated
		maps.Copy(inside, txs.begun)
		maps.Copy(inside, txs.byArgument)
	}
	return m.txFieldOf(inside)
}

// connectionTx is receiverTx for a receiver that is a connection, or belongs to one.
func (m *Method) connectionTx() *Statement {
	tx := m.txFieldOf(m.d.s.txs.connections)
	if tx != nil {
		m.d.tracksConnections = true
		if isConnection(m.d.Target) {
			m.d.byName[txField].inWrap = m.d.Support("Connection").Call()
		}
	}
	return tx
}

// txFieldOf gives the values of the interfaces a field for their Tx, and writes that of m's
// receiver. It returns nil, and adds nothing, if m's interface is not among them.
func (m *Method) txFieldOf(interfaces interfaceSet) *Statement {
	if !interfaces[m.layer.target] {
		return nil
	}
	m.d.addValueField(txField, interfaces, field{typ: Op("*").Add(m.d.Support("Tx")), from: (*prologue).txOfFollowed})
	return m.d.Ref(txField)
}

// txValues writes what, beside its context, can lead from a call to the transactions that it is
// inside: the Tx of its receiver, and its arguments.
func (m *Method) txValues() (values []Code) {
	if tx := m.receiverTx(); tx != nil {
		values = append(values, tx)
	}
	return append(values, m.txArgumentValues()...)
}

func (m *Method) txArgumentValues() (values []Code) {
	handsOutValues := m.d.s.txs.travel(model.ByValue)
	for _, place := range m.TxArguments {
		switch {
		case place.Hidden, place.Is < model.LikelyTx && !handsOutValues:
		case len(place.Fields) > 0:
			values = append(values, m.txFields(place))
		default:
			values = append(values, code.Of(place.Var.Ident))
		}
	}
	return values
}

// txFields writes the values at place as a []any.
func (m *Method) txFields(place *model.TxArgument) *Statement {
	args := []Code{code.Of(place.Var.Ident)}
	for _, name := range place.Fields {
		args = append(args, Lit(name))
	}
	return m.d.Support("TxFields").Call(args...)
}

// argumentConditions writes, for each place in the arguments that may have a transaction, the
// condition that it has.
func (m *Method) argumentConditions() (conditions []Code) {
	for _, place := range m.TxArguments {
		conditions = append(conditions, m.argumentCondition(place))
	}
	return conditions
}

func (m *Method) argumentCondition(place *model.TxArgument) Code {
	value, t := code.Of(place.Var.Ident), place.Var.Go
	test := m.d.Support("IsTransaction")
	if place.Is == model.IsTx || place.Hidden {
		test = m.d.Support("IsSet")
	}
	var conditions []Code
	for _, name := range place.Fields {
		if shape.IsPointer(t) {
			conditions = append(conditions, code.NotNil(value))
		}
		if _, isStruct := shape.Pointee(t).Underlying().(*types.Struct); !isStruct { // the field of each element
			anyOf := code.Pkg("slices", "ContainsFunc").Call(m.txFields(place), test)
			return code.All(append(conditions, m.isSet(value, t), anyOf)...)
		}
		field, _, _ := types.LookupFieldOrMethod(shape.Pointee(t).Underlying(), true, nil, name)
		value, t = Add(value).Dot(name), field.Type()
	}
	switch {
	case place.Hidden, types.Identical(t, place.Go) && place.Is == model.IsTx:
		conditions = append(conditions, m.isSet(value, t))
	case types.Identical(t, place.Go):
		conditions = append(conditions, test.Call(value))
	case types.Identical(shape.Elem(t), place.Go):
		conditions = append(conditions, code.Pkg("slices", "ContainsFunc").Call(value, test))
	default: // slices of slices
		conditions = append(conditions, code.Pkg("slices", "ContainsFunc").Call(m.txFields(place), test))
	}
	return code.All(conditions...)
}

// isSet writes the condition that value, of type t, is neither nil, empty nor zero.
func (m *Method) isSet(value Code, t types.Type) Code {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Signature:
		return code.NotNil(value)
	case *types.Slice, *types.Map:
		return Len(value).Op(">").Lit(0)
	}
	if shape.IsInterface(t) {
		return m.d.Support("NotNil").Call(value)
	}
	return m.d.Support("IsSet").Call(value)
}
