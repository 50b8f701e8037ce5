package scaffold

import (
	"cmp"
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds the one notion of a call that is inside a transaction.

const (
	txField    = "tx"
	scopeField = "scope"
)

// transactions says how they can reach the values of a stack.
type transactions struct {
	begun, joined interfaceSet // what is followed from a begin, and from a method that takes one
	sessions      interfaceSet // the connections, and what is followed from them
	inContext     bool         // one travels in a context
	returnsOne    bool         // a begin returns such a context
	callsBack     bool         // a begin has a callback
}

func (s *stack) findTransactions() (found transactions) {
	found.begun = s.followedFrom(func(_ *model.Target, _ *model.Method, at valuePosition) bool { return at.inTransaction })
	found.joined = s.followedFrom(func(_ *model.Target, m *model.Method, _ valuePosition) bool {
		return slices.ContainsFunc(m.Params, mayBeTx)
	})
	found.sessions = s.followedFrom(func(t *model.Target, _ *model.Method, _ valuePosition) bool { return isConnection(t) })
	s.eachMethod(func(t *model.Target, m *model.Method) {
		if t.Receiver.Session && m.Role == model.Begin {
			found.sessions[t] = true
		}
		eachValue(m, func(v *model.Var, at valuePosition) {
			found.inContext = found.inContext || at.inTransaction && v.IsContext
			found.returnsOne = found.returnsOne || at.inTransaction && v.IsContext && !at.inCallback
			found.callsBack = found.callsBack || v.Transactional
		})
	})
	return found
}

func mayBeTx(v *model.Var) bool { return v.Tx != model.NoTx }

func transactional(v *model.Var) bool { return v.Transactional }

// isConnection reports whether t is itself inside the transactions that it begins.
func isConnection(t *model.Target) bool {
	return t.Receiver.Session && slices.ContainsFunc(t.Methods, func(m *model.Method) bool { return m.Role == model.Begin })
}

// scopeName returns the name that the target's begins mark a context with.
func (s *stack) scopeName() string { return s.root.target.Package + "." + s.root.target.Declared }

// carryTx gives the layers in to the Tx that their values belong to.
func (m *Method) carryTx(to interfaceSet) *Statement {
	if !to[m.layer.target] {
		return nil
	}
	m.d.addValueField(txField, to, field{typ: Op("*").Add(m.d.Support("Tx")), from: (*prologue).txFor, fresh: map[*model.Target]Code{}})
	return m.d.Ref(txField)
}

// connection writes the Tx of the connection that m's receiver is or belongs to, or returns nil.
func (m *Method) connection() *Statement {
	tx := m.carryTx(m.d.s.txs.sessions)
	for t := range m.d.s.txs.sessions {
		if tx != nil && m.d.byName[txField].fresh[t] == nil && isConnection(t) {
			m.d.byName[txField].fresh[t] = m.d.Support("Connection").Call()
		}
	}
	return tx
}

// txArguments writes, for each argument that may be a transaction, the condition that it is.
func (m *Method) txArguments() (conditions []Code) {
	for _, v := range m.Params {
		if mayBeTx(v) {
			conditions = append(conditions, m.isTx(v))
		}
	}
	return conditions
}

// noTxArgument writes the condition that none of txArguments holds.
func (m *Method) noTxArgument() Code {
	var conditions []Code
	for _, v := range m.Params {
		if v.Tx >= model.IsTx && shape.IsPointer(v.Go) {
			conditions = append(conditions, code.IsNil(code.Of(v.Ident)))
		} else if mayBeTx(v) {
			conditions = append(conditions, Op("!").Add(m.isTx(v)))
		}
	}
	return code.All(conditions...)
}

func (m *Method) isTx(v *model.Var) Code {
	switch {
	case v.Tx < model.IsTx:
		return m.d.Support("IsTx").Call(code.Of(v.Ident))
	case shape.IsPointer(v.Go):
		return code.NotNil(code.Of(v.Ident))
	}
	return m.d.Support("NotNil").Call(code.Of(v.Ident))
}

// OfferInTransaction adds the option InTransaction, which [Method.Inside] then asks.
func (d *Decorator) OfferInTransaction() {
	d.asksTx = true
	d.Option("InTransaction", Func().Params(code.Context()).Bool(), "InTransaction, if set, says which contexts are inside a transaction, in place of decogen's own rule.")
}

// marked reports whether a begin may have marked m's context.
func (m *Method) marked() bool { return m.HasCtx() && (m.d.s.txs.inContext || m.d.Target.JoinsTx) }

func (m *Method) scope() *Statement {
	if d := m.d; !d.HasField(scopeField) {
		target, ask := "", Nil()
		if d.Target.JoinsTx {
			target = "*"
		} else if d.s.txs.inContext {
			target = d.s.scopeName()
		}
		if d.asksTx {
			ask = Id("o").Dot("InTransaction")
		}
		d.Field(scopeField, d.Support("Scope"), d.Support("NewScope").Call(Lit(target), ask))
	}
	return m.d.Ref(scopeField)
}

// Inside writes the condition that the call is inside a transaction: by an argument, its
// receiver or its context. It returns nil if it cannot be. A receiver that is itself a
// transaction, and so always inside one, is for the kind to check.
func (m *Method) Inside() Code {
	conditions := m.txArguments()
	tx := m.connection()
	if m.OnFollowed() && m.d.kind.Follows != FollowOutsideTransactions {
		tx = cmp.Or(m.carryTx(m.d.s.txs.begun), m.carryTx(m.d.s.txs.joined), tx)
	}
	if tx != nil {
		conditions = append(conditions, tx.Dot("Open").Call())
	}
	if m.marked() || m.HasCtx() && m.d.asksTx {
		conditions = append(conditions, m.scope().Dot("Holds").Call(m.Ctx()))
	}
	if len(conditions) == 0 {
		return nil
	}
	return code.Either(conditions...)
}

// AtEnd writes statements that have cache cleared when the transaction of the call's
// context, or of its connection, ends.
func (m *Method) AtEnd(cache Code) (statements []Code) {
	if tx := m.connection(); tx != nil {
		statements = append(statements, tx.Dot("AtEnd").Call(cache))
	}
	if m.marked() {
		statements = append(statements, m.scope().Dot("AtEnd").Call(m.Ctx(), cache))
	}
	return statements
}

// Cover is for a kind that holds resource during a call, as one holds a lock. It writes
// statements that forward a call which is made within the callback of a begin that holds
// it already. holds says whether the method, if it is such a begin, will.
func (m *Method) Cover(resource Code, holds bool) (statements []Code) {
	txs := m.d.s.txs
	if m.covers = holds && slices.ContainsFunc(m.Params, transactional); m.covers {
		statements = append(statements, Id(names.Local("begun")).Dot("Cover").Call(resource))
	}
	var values []Code
	if txs.callsBack || m.d.Target.JoinsTx {
		if m.OnFollowed() && cmp.Or(m.carryTx(txs.begun), m.carryTx(txs.joined)) != nil {
			values = append(values, m.d.Ref(txField))
		}
		for _, v := range m.Params {
			if v.Tx >= model.LikelyTx {
				values = append(values, code.Of(v.Ident))
			}
		}
	}
	if len(values) == 0 && !m.marked() {
		return statements
	}
	return append(statements, m.ForwardIf(m.d.Support("Covered").Call(append([]Code{m.Ctx(), resource}, values...)...)))
}

// begun writes the Tx that the method begins.
func (p *prologue) begun() *Statement {
	return p.local("begun", func(begun *Statement) []Code {
		statements := []Code{Add(begun).Op(":=").Add(p.d.Support("Begin")).Call(p.Ctx(), Lit(p.d.s.scopeName()))}
		if slices.ContainsFunc(p.Params, transactional) {
			statements = append(statements, Defer().Add(begun).Dot("End").Call())
		}
		return statements
	})
}

// txFor writes the Tx of a value that the method hands out.
func (p *prologue) txFor(at valuePosition) Code {
	if at.inTransaction {
		return p.begun()
	} else if !slices.ContainsFunc(p.Params, mayBeTx) {
		return p.valueFieldOrNil(txField)
	}
	return p.local("joined", func(joined *Statement) []Code {
		statements := []Code{Var().Add(joined).Op("*").Add(p.d.Support("Tx"))}
		if tx := p.valueField(txField); tx != nil {
			statements[0] = Add(joined).Op(":=").Add(tx)
		}
		for _, v := range p.Params {
			if mayBeTx(v) {
				statements = append(statements, If(p.isTx(v)).Block(Add(joined).Op("=").Add(p.d.Support("Join")).Call(code.Of(v.Ident))))
			}
		}
		return statements
	})
}

// handOut writes what makes v known as the transaction's, if a begin hands it out.
func (p *prologue) handOut(v *model.Var, at valuePosition) []Code {
	switch {
	case !at.inTransaction || !p.d.kind.Controls:
	case v.IsContext:
		return []Code{code.Of(v.Ident).Op("=").Add(p.begun()).Dot("Mark").Call(code.Of(v.Ident))}
	case p.covers && at.inCallback && !shape.IsError(v.Go) && (shape.IsPointer(v.Go) || shape.IsInterface(v.Go)) && !types.Identical(v.Go, p.d.Target.Go):
		return []Code{p.begun().Dot("Hand").Call(code.Of(v.Ident))}
	}
	return nil
}

// track writes what a begin or an end does to the transaction of its connection or
// context: statements for the start of the method, and for when it has its results.
func (p *prologue) track() (start, results []Code) {
	if p.covers {
		p.begun()
	}
	ends := p.Act == model.Commits || p.Act == model.RollsBack
	if ends && p.d.kind.Controls && p.d.s.txs.returnsOne && p.HasCtx() {
		start = append(start, Defer().Add(p.d.Support("EndTx")).Call(p.Ctx()))
	}
	if !p.d.HasField(txField) || p.d.byName[txField].fresh[p.layer.target] == nil {
		return start, nil
	}
	switch tx, values := p.d.Ref(txField), p.Values(); {
	case ends:
		start = append(start, Defer().Add(tx).Dot("End").Call())
	case p.Role != model.Begin || p.TakesCallback():
	case len(values) == 0:
		results = append(results, tx.Dot("Enter").Call(p.Failure()))
	case shape.Name(values[0].Go) == "database/sql/driver.Tx":
		results = append(results, code.Of(values[0].Ident).Op("=").Add(tx).Dot("Until").Call(code.Of(values[0].Ident)))
	}
	return start, results
}

// afterCommit makes a signal of outcome if it is that of a Rollback which had nothing left to undo.
func (m *Method) afterCommit(outcome *Statement) *Statement {
	step := map[model.Act]string{model.Commits: "Committed", model.RollsBack: "RolledBack"}[m.Act]
	if m.Role == model.Begin {
		step = "Begun"
	}
	ownEnd := func(act model.Act) bool { // one that is given a transaction may be of any
		return slices.ContainsFunc(m.layer.target.Methods, func(end *model.Method) bool { return end.Act == act && !slices.ContainsFunc(end.Params, mayBeTx) })
	}
	switch {
	case step != "" && ownEnd(model.Commits) && ownEnd(model.RollsBack):
		m.d.addValueField("commits", interfaceSet{m.layer.target: true}, field{typ: m.d.Support("Commits")})
		return m.d.Ref("commits").Dot(step).Call(outcome)
	case m.Act == model.RollsBack:
		return m.d.Support("RolledBack").Call(outcome)
	}
	return outcome
}
