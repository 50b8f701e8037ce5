package scaffold

import (
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes what a method does when it begins or ends a transaction, so that the calls
// inside can be recognized. A decorator tracks only as much as its kind has asked for.

const begunVariable = "begun"

// asksAboutTransactions reports whether the kind has asked whether a call is inside one.
func (d *Decorator) asksAboutTransactions() bool {
	return len(d.txUse.asking) > 0 || len(d.txUse.postponed) > 0 || d.txUse.holdsResources
}

// mayChangeValues reports whether the decorator may hand out another context or function than the
// implementation has. One that only observes must not.
func (d *Decorator) mayChangeValues() bool { return d.kind.Controls || d.asksAboutTransactions() }

// marksContextOf reports whether the decorator marks the context of tx. A controlling kind does
// even if it never asks, for the sake of an interface with --joins-tx.
func (d *Decorator) marksContextOf(tx *model.Transaction) bool {
	return d.isBuilt && tx.Travels(model.ByContext) && (d.mayChangeValues() || d.txUse.readsCommits && !tx.InCallback())
}

// tracks reports whether the decorator keeps the state of tx. If not, it keeps at most its context.
func (d *Decorator) tracks(tx *model.Transaction) bool {
	return d.asksAboutTransactions() || d.marksContextOf(tx)
}

// awaitsEndOf reports whether the decorator has something to do when begin's transaction ends.
func (d *Decorator) awaitsEndOf(begin *model.Method) bool {
	return d.marksContextOf(begin.Begins) || len(d.txUse.postponed) > 0 || d.mustRememberValuesOf(begin)
}

// mustRememberValuesOf reports whether a value from begin may come back as an argument whose
// type does not show that it is a transaction.
func (d *Decorator) mustRememberValuesOf(begin *model.Method) bool {
	return slices.ContainsFunc(d.txUse.asking, func(m *Method) bool {
		return slices.ContainsFunc(m.TxArguments, func(place *model.TxArgument) bool {
			return place.Is < model.IsTx && slices.Contains(place.From, begin)
		})
	})
}

// seesEndOf reports whether the decorator sees the end of begin's transaction, whichever way the
// caller ends it.
func (d *Decorator) seesEndOf(begin *model.Method) bool {
	tx := begin.Begins
	if tx.InCallback() || tx.Travels(model.ByConnection) {
		return true
	}
	seen := false
	for _, h := range tx.Handles {
		isFollowed := h.Var.Follows != nil && d.followsValue(h.Var, valuePosition{inTransaction: true})
		switch {
		case h.IsEnd:
			seen = seen || d.mayChangeValues()
		case isFollowed && slices.ContainsFunc(h.Var.Follows.Methods, endsItsReceiver):
			seen = true
		case h.HasCommit:
			return false
		}
	}
	for _, end := range d.All() {
		isSibling := slices.Contains(end.Interface().Methods, begin)
		endsItsContext := isSibling && tx.Travels(model.ByContext) && end.Ending.Travels(model.ByContext)
		seen = seen || endsItsContext || endsArgumentFrom(end.Method, begin)
	}
	return seen
}

func endsItsReceiver(m *model.Method) bool {
	return m.Ending.Travels(model.ByValue) && m.Ending.Argument == nil
}

// endsArgumentFrom reports whether end is given, and ends, what begin has handed out. A value
// that cannot be compared does not count, since it cannot be looked up.
func endsArgumentFrom(end, begin *model.Method) bool {
	return end.Ending != nil && slices.ContainsFunc(end.TxArguments, func(place *model.TxArgument) bool {
		return place.Var == end.Ending.Argument && types.Comparable(place.Go) && slices.Contains(place.From, begin)
	})
}

// begun writes the Tx that the method begins, which it declares at the first use:
//
//	begun := d.scope.BeginFunc(ctx, "example.com/app.Store")
func (p *prologue) begun() *Statement {
	return p.local(begunVariable, func(begun *Statement) []Code {
		args := []Code{p.Ctx(), Lit(p.d.s.targetName())}
		if !p.d.tracks(p.Begins) {
			return []Code{Add(begun).Op(":=").Add(p.d.Support("Begin")).Call(args...)}
		}
		if p.d.asksAboutTransactions() { // it may be nested in another
			args = append(args, p.txValues()...)
		}
		begin := "Begin"
		if p.Begins.InCallback() {
			begin = "BeginFunc"
		}
		return []Code{Add(begun).Op(":=").Add(p.d.scope()).Dot(begin).Call(args...)}
	})
}

// marksIncomingContext reports whether the begin marks the context that it is given, from which
// the implementation derives the one that it hands out. That is for when the one handed out
// cannot be replaced: it is of a type of its own, or the decorator only observes.
func (p *prologue) marksIncomingContext() bool {
	if !p.d.marksContextOf(p.Begins) || p.Context == nil {
		return false
	}
	return !p.d.mayChangeValues() || slices.ContainsFunc(p.Begins.Handles, func(h *model.Handle) bool { return h.HidesContext })
}

// identify writes the statements that make the values among vars known as the transaction's.
func (p *prologue) identify(vars []*model.Var) (statements []Code) {
	for _, v := range vars {
		h, value := p.Begins.Handle(v), code.Of(v.Ident)
		switch {
		case h == nil:
		case v.IsContext:
			if p.d.marksContextOf(p.Begins) && !p.marksIncomingContext() {
				statements = append(statements, Add(value).Op("=").Add(p.begun()).Dot("Mark").Call(value))
			}
		case h.IsEnd:
			if p.d.mayChangeValues() && p.d.awaitsEndOf(p.Method.Method) && p.d.tracks(p.Begins) {
				statements = append(statements, p.finishAfter(v))
			}
		case p.remembers(h):
			statements = append(statements, p.begun().Dot("Hand").Call(value))
		}
	}
	return statements
}

// finishAfter writes a statement that makes the function in v, which commits or rolls back, finish the transaction.
func (p *prologue) finishAfter(v *model.Var) Code {
	results := v.Func.Results
	if len(results) == 0 || !shape.IsError(results[len(results)-1].Go) {
		return surround(v, []Code{Defer().Add(p.begun()).Dot("Finish").Call()}, nil)
	}
	finish := p.begun().Dot("FinishWith").Call(code.Of(results[len(results)-1].Ident))
	return surround(v, deferred([]Code{finish}), []Code{Null()}) // a statement after the call makes it name its results
}

// remembers reports whether the begin registers h, so that it is recognized as an argument. It
// does so only if it will see the end, when the value is forgotten again.
func (p *prologue) remembers(h *model.Handle) bool {
	d, begin := p.d, p.Method.Method
	if !p.Begins.InCallback() {
		return h.PassedBack && d.tracks(p.Begins) && d.awaitsEndOf(begin) && d.seesEndOf(begin)
	}
	// It may be passed as an argument of type any, or to another interface with the same lock.
	t := h.Var.Go
	canBePassed := h.PassedBack || (shape.IsPointer(t) || shape.IsInterface(t)) && !types.Identical(t, d.Target.Go)
	return canBePassed && (p.holdsResource || len(d.txUse.postponed) > 0) || h.PassedBack && d.mustRememberValuesOf(begin)
}

// startInCallback writes what a callback of a begin does first. following are the statements that
// follow its parameters.
//
//	begun.Start()
//	ctx = begun.Mark(ctx)
func (p *prologue) startInCallback(params []*model.Var, following []Code) []Code {
	statements := append(p.identify(params), following...)
	switch {
	case isUntracked(p.Begins) && p.d.txUse.takesSafeSide:
		return append([]Code{Defer().Add(p.d.scope()).Dot("StartUntracked").Call(p.begun()).Call()}, statements...)
	case p.marksIncomingContext(), len(statements) > 0 && p.has[begunVariable] && p.d.tracks(p.Begins):
		return append([]Code{p.begun().Dot("Start").Call()}, statements...)
	}
	return statements
}

// startOnSuccess is startInCallback for a begin that returns with its transaction open. One that
// has failed has begun nothing, although it may return a context.
func (p *prologue) startOnSuccess(following []Code) []Code {
	statements := p.identify(p.Values())
	if !p.d.tracks(p.Begins) || !p.has[begunVariable] {
		return following
	}
	start := "StartUnwatched"
	if begin := p.Method.Method; p.d.awaitsEndOf(begin) && p.d.seesEndOf(begin) {
		start = "Start"
	}
	statements = append([]Code{p.begun().Dot(start).Call()}, statements...)
	if p.Error != nil {
		statements = []Code{If(code.IsNil(p.Failure())).Block(statements...)}
	}
	return append(statements, following...)
}

// trackConnection writes what the method does to the transactions of its connection: statements
// for the start of the method, and for when it has its results.
func (p *prologue) trackConnection() (atStart, atEnd []Code) {
	target := p.Interface()
	if !p.d.tracksConnections || !isConnection(target) {
		return nil, nil
	}
	tx, values := p.connectionTx(), p.Values()
	endsItself := slices.ContainsFunc(target.Methods, func(m *model.Method) bool { return m.Ending.Travels(model.ByConnection) })
	switch isBegin, isEnd := p.Begins.Travels(model.ByConnection), p.Ending.Travels(model.ByConnection); {
	case isBegin && len(values) > 0 && shape.Name(values[0].Go) == "database/sql/driver.Tx":
		atEnd = append(atEnd, code.Of(values[0].Ident).Op("=").Add(tx).Dot("Until").Call(code.Of(values[0].Ident)))
	case isBegin:
		atEnd = append(atEnd, tx.Dot("Began").Call(p.Ctx(), p.Failure()))
	case isEnd && p.Ending.Commits:
		atEnd = append(atEnd, tx.Dot("Committed").Call(p.Ctx(), p.Failure()))
	case isEnd:
		atEnd = append(atEnd, tx.Dot("RolledBack").Call(p.Ctx(), p.Failure()))
	case endsItself:
		atStart = append(atStart, tx.Dot("Used").Call())
	}
	return atStart, atEnd
}

// trackEnd is trackConnection for a method that ends a transaction: that of its callback, its
// context, its receiver or its argument.
func (p *prologue) trackEnd() (atStart, atEnd []Code) {
	d, end := p.d, p.Method.Method
	// tell calls a method such as Finish, or else FinishWith if the error may be that of a commit.
	tell := func(receiver *Statement, method string, args ...Code) {
		if p.Error == nil || p.Act == model.RollsBack {
			atStart = append(atStart, Defer().Add(receiver).Dot(method).Call(args...))
		} else {
			atEnd = append(atEnd, receiver.Dot(method+"With").Call(append(args, p.Failure())...))
		}
	}
	if p.has[begunVariable] && p.Begins.InCallback() && d.tracks(p.Begins) {
		tell(p.begun(), "End")
	}
	awaits := func(ends func(begin *model.Method) bool) bool {
		return slices.ContainsFunc(d.s.txs.begins, func(begin *model.Method) bool {
			return !begin.Begins.InCallback() && d.tracks(begin.Begins) && d.awaitsEndOf(begin) && ends(begin)
		})
	}
	handsOutReceiver := func(begin *model.Method) bool {
		return slices.ContainsFunc(begin.Begins.Handles, func(h *model.Handle) bool { return h.Var.Follows == p.Interface() })
	}
	switch {
	case p.Ending.Travels(model.ByContext):
		if !awaits(func(begin *model.Method) bool { return d.marksContextOf(begin.Begins) }) {
			break
		}
		if p.Ending.Commits {
			atEnd = append(atEnd, d.scope().Dot("Committed").Call(p.Ctx(), p.Failure()))
		} else {
			atStart = append(atStart, Defer().Add(d.scope()).Dot("RolledBack").Call(p.Ctx()))
		}
	case endsItsReceiver(end):
		if p.OnFollowed() && awaits(handsOutReceiver) {
			tell(p.txFieldOf(d.s.txs.begun), "Finish")
		}
	case awaits(func(begin *model.Method) bool { return endsArgumentFrom(end, begin) && d.seesEndOf(begin) }):
		tell(d.scope(), "FinishArgument", code.Of(p.Ending.Argument.Ident))
	}
	return atStart, atEnd
}

// txOfFollowed writes the Tx of a followed value that the method hands out: that which the method
// begins, or else that which the call is inside.
func (p *prologue) txOfFollowed(at valuePosition, followed *model.Target) Code {
	d := p.d
	switch isNewConnection := d.tracksConnections && isConnection(followed) && !d.s.txs.connections[p.Interface()]; {
	case at.inTransaction && p.canLease():
		return p.begun().Dot("Lease").Call()
	case at.inTransaction:
		return p.begun()
	case isNewConnection:
		return d.Support("Connection").Call()
	}
	joinsByArgument := len(p.TxArguments) > 0 && d.kind.Follows != FollowOutsideTransactions
	if !d.asksAboutTransactions() || !joinsByArgument && !p.contextMayBeInside() && !p.AlwaysInside() {
		return p.valueFieldOrNil(txField)
	}
	return p.local("joined", func(joined *Statement) []Code {
		join := d.scope().Dot("Join").Call(append([]Code{p.Ctx()}, p.txValues()...)...)
		if p.AlwaysInside() {
			return []Code{Add(joined).Op(":=").Add(join)}
		}
		declare := Var().Add(joined).Op("*").Add(d.Support("Tx"))
		if tx := p.valueField(txField); tx != nil {
			declare = Add(joined).Op(":=").Add(tx)
		}
		conditions := p.argumentConditions()
		if p.contextMayBeInside() {
			conditions = append(conditions, d.scope().Dot("Holds").Call(p.Ctx()))
		}
		return []Code{declare, If(code.Either(conditions...)).Block(Add(joined).Op("=").Add(join))}
	})
}

// canLease reports whether the begin remembers a value whose transaction can be ended only by a
// method of that value, so that it can be forgotten when the value is freed.
func (p *prologue) canLease() bool {
	if p.Begins.InCallback() || len(p.Begins.Handles) != 1 || len(p.Values()) != 1 {
		return false
	}
	h, begin := p.Begins.Handles[0], p.Method.Method
	isEndedAsArgument := slices.ContainsFunc(p.d.All(), func(end *Method) bool { return endsArgumentFrom(end.Method, begin) })
	return shape.IsInterface(h.Var.Go) && p.remembers(h) && !isEndedAsArgument
}

// afterCommit makes a signal of outcome if it is that of a Rollback which had nothing left to undo.
// Whether there was a commit is asked of the transaction that the call ends, and never of a
// receiver that several requests share.
func (m *Method) afterCommit(outcome *Statement) *Statement {
	d, isRollback := m.d, m.Act == model.RollsBack
	endsReceiverBy := func(act model.Act) bool {
		return slices.ContainsFunc(m.Interface().Methods, func(end *model.Method) bool { return end.Act == act && endsItsReceiver(end) })
	}
	commits := func(step string) *Statement {
		d.addValueField("commits", interfaceSet{m.Interface(): true}, field{typ: d.Support("Commits")})
		return d.Ref("commits").Dot(step).Call(outcome)
	}
	switch isItsOwnTx := endsReceiverBy(model.Commits) && endsReceiverBy(model.RollsBack); {
	case isRollback && m.Ending.Travels(model.ByContext):
		d.txUse.readsCommits = true
		return d.Support("RolledBackAfter").Call(d.scope().Dot("HasCommitted").Call(m.Ctx()), outcome)
	case isRollback && m.Ending.Travels(model.ByConnection):
		return d.Support("RolledBackAfter").Call(m.connectionTx().Dot("HasCommitted").Call(m.Ctx()), outcome)
	case isItsOwnTx && isRollback && endsItsReceiver(m.Method):
		return commits("RolledBack")
	case isItsOwnTx && m.Act == model.Commits && endsItsReceiver(m.Method):
		return commits("Ended")
	case isItsOwnTx && m.Role == model.Begin:
		return commits("Begun")
	case isRollback:
		return d.Support("RolledBack").Call(outcome)
	}
	return outcome
}

// mayBeTracked reports whether m may get a prologue for a transaction, once the kind has been built.
func (m *Method) mayBeTracked() bool {
	endsInContext := m.Ending.Travels(model.ByContext) || m.Begins.Travels(model.ByContext) && !m.Begins.InCallback()
	endsOnConnection := func(end *model.Method) bool { return end.Ending.Travels(model.ByConnection) }
	return endsInContext || slices.ContainsFunc(m.Interface().Methods, endsOnConnection)
}

// begunInBody writes the Tx that the method begins, for its body. The prologue declares it.
func (m *Method) begunInBody() *Statement {
	m.holdsResource = true
	return Id(names.Local(begunVariable))
}
