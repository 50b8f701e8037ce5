package roles

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file is the one place that decides how a transaction travels. txends.go finds what ends one.

// TraceTransactions finds the methods that begin a transaction, in root and in the interfaces
// that it follows, and decides for each how its transaction reaches other calls, or that decogen
// cannot follow it. It needs the roles of all those interfaces.
//
// It works in four steps, each of which needs the one before it for all methods: what each begin
// hands out; where in their arguments other methods can be given that; from those two, the routes
// of each begin; and which transaction each Commit or Rollback ends.
func TraceTransactions(root *model.Target) {
	t := &tracer{root: root}
	for _, target := range append([]*model.Target{root}, root.Followed...) {
		for _, m := range methodsOf(target, root).methods {
			m.context(target)
			t.methods = append(t.methods, m)
		}
	}
	for _, m := range t.methods {
		if m.Role == model.Begin || m.looksLikeBegin() {
			m.Begins = m.findHandles()
			t.begins = append(t.begins, m)
		}
	}
	for _, m := range t.methods {
		t.findTxArguments(m)
	}
	for _, begin := range t.begins {
		t.findRoutes(begin)
	}
	for _, m := range t.methods {
		m.Ending = t.findEnding(m)
	}
	for _, m := range t.methods {
		if m.Ending != nil {
			m.becomeEnd()
		}
	}
}

// A tracer holds the methods of a target and of all that it follows.
type tracer struct {
	root            *model.Target
	methods, begins []*method
}

// transactionWords are those that, in the name of a method or of its interface, mean a transaction.
const transactionWords wordList = `tx txn txs transaction transactional transactionally transactor transact atomic atomically savepoint uow`

// looksLikeBegin reports whether m, which no rule takes for a begin, may be one all the same.
// Its role stays what it is, so it is not repeated as a begin would be. But the calls inside it
// are treated as being inside a transaction, which is the safe side.
func (m *method) looksLikeBegin() bool {
	if m.Role == model.End || m.Role == model.Step || m.Role == model.Local || m.Source == model.Known {
		return false
	}
	// A user who declares InTx a write wants it not to be repeated. It still runs a transaction.
	if rule := firstMatch(m, beginRules); m.Source == model.Declared && rule != nil && rule.sure {
		return true
	}
	r := m.receiver
	mentionsTransaction := transactionWords.hasAny(m.words) || m.endsWith("UnitOfWork", "SavePoint")
	if m.callsBack() {
		given := m.givenToCallbacks()
		givesContext := slices.ContainsFunc(given, isOrHoldsContext)
		givesOnlyContext := givesContext && len(given) == 1
		isOnManager := transactionWords.hasAny(splitWords(r.Declared)) || hasSuffix(r.Declared, "UnitOfWork")
		isInSession := m.named("WithSession", "UseSession", "InSession", "ReadOnly", "ReadWrite") || givesOnlyContext && isSessionContext(given[0])
		runsInIt := m.startsWith("In", "With", "Within", "Run", "Do", "Exec", "Execute") || givesContext && !m.startsWith("On", "Subscribe", "Watch")
		return !m.visits() && (mentionsTransaction && runsInIt || givesOnlyContext && (isOnManager || isInSession))
	}
	// A method that leaves a transaction open needs a sibling that ends it.
	opens := m.startsWith("Begin") || m.startsWith("Start", "Open", "New") && (mentionsTransaction || len(m.words) == 1)
	returnsContext := m.canFail() && slices.ContainsFunc(m.Values(), func(v *model.Var) bool { return isOrHoldsContext(v.Go) })
	switch {
	case !opens || m.Role == model.Read:
		return false
	case m.namesTransaction() || mentionsTransaction:
		return r.has((*method).isNamedAsTxEnd) || returnsContext || slices.ContainsFunc(m.Values(), isEndFunction)
	}
	return returnsContext && r.has((*method).isNamedAsCommit)
}

// isSessionContext is true of a context type with a name such as SessionContext or TxContext.
func isSessionContext(t types.Type) bool {
	words := splitWords(shape.Short(t))
	return isSomeContext(t) && (transactionWords.hasAny(words) || slices.Contains(words, "session"))
}

func (m *method) isNamedAsCommit() bool { return m.Act == model.Commits || endNamed(m.name) == commit }

func (m *method) isNamedAsRollback() bool {
	return m.Act == model.RollsBack || endNamed(m.name) == rollback
}

// isNamedAsTxEnd is true of a Commit, a Rollback and an End, whatever they take.
func (m *method) isNamedAsTxEnd() bool {
	isOtherEnd := m.startsWith("End", "Finish", "Commit", "Rollback") && (len(m.words) == 1 || transactionWords.has(m.lastWord()))
	return m.isNamedAsCommit() || m.isNamedAsRollback() || isOtherEnd
}

// findHandles starts the description of the transaction that m begins, with what m hands out.
func (m *method) findHandles() *model.Transaction {
	tx := &model.Transaction{}
	var handed []*model.Var
	for _, v := range m.inputs {
		if callback(v) == nil {
			continue
		}
		tx.Callbacks = append(tx.Callbacks, v)
		if f := v.Item().Func; f != nil {
			handed = append(handed, f.Params...)
		} else {
			tx.Lost = "generated code cannot name the type of " + v.Name
		}
	}
	if !tx.InCallback() {
		handed = m.Values()
	}
	// Beside what is clearly the transaction, other values are data: the item in func(Tx, *Item).
	isClear := m.isClearlyTransaction
	hasClear := slices.ContainsFunc(handed, func(v *model.Var) bool { return isClear(v) && !v.IsContext })
	hasContext := slices.ContainsFunc(handed, func(v *model.Var) bool { return v.IsContext })
	for _, v := range handed {
		isEnd := !tx.InCallback() && isEndFunction(v)
		isData := hasClear || hasContext && !shape.IsInterface(v.Go) && !shape.IsPointer(v.Go) || shape.IsError(v.Go)
		if isClear(v) || isEnd || !isData {
			tx.Handles = append(tx.Handles, &model.Handle{
				Var: v, HidesContext: !v.IsContext && isOrHoldsContext(v.Go), HasCommit: shape.Has(v.Go, "Commit", "CommitTransaction", "CommitTx"), IsEnd: isEnd,
			})
		}
	}
	return tx
}

// isClearlyTransaction reports whether the type or the name of v, which the begin m hands out, shows
// that it carries the transaction.
func (m *method) isClearlyTransaction(v *model.Var) bool {
	isNamedSo := transactionWords.hasAny(splitWords(shape.Short(v.Go))) || transactionWords.hasAny(splitWords(v.Name))
	return isNamedSo || isOrHoldsContext(v.Go) || isTransaction(v.Go) || isQuerier(v.Go) || m.isOwnType(v.Go) || v.Follows != nil
}

// isOrHoldsContext reports whether t is a context of whatever type, or gives access to one.
func isOrHoldsContext(t types.Type) bool {
	if isSomeContext(t) || returns(shape.Method(t, "Context"), "context.Context") || returns(shape.Method(t, "Ctx"), "context.Context") {
		return true
	}
	structure, ok := shape.Pointee(t).Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(structure.Fields()), func(f *types.Var) bool { return f.Exported() && shape.IsContext(f.Type()) })
}

// isSomeContext reports whether t is context.Context, or has its methods.
func isSomeContext(t types.Type) bool {
	return shape.IsContext(t) || isContext(func(name string) *types.Signature { return shape.Method(t, name) })
}

// isEndFunction reports whether v, a result of a begin, is a function such as commit() error or
// finish(err error) error: one that takes and gives no data.
func isEndFunction(v *model.Var) bool {
	isData := func(p *model.Var) bool {
		return !p.IsContext && !shape.IsError(shape.Pointee(p.Go)) && !shape.IsBasic(p.Go, types.IsBoolean)
	}
	return v.Func != nil && !slices.ContainsFunc(slices.Concat(v.Func.Params, v.Func.Results), isData)
}

// findRoutes decides how the transaction of begin travels. Where there is no way that decogen can
// follow, it says why.
func (t *tracer) findRoutes(begin *method) {
	tx := begin.Begins
	add := func(route model.Route) {
		if !tx.Travels(route) {
			tx.Routes = append(tx.Routes, route)
		}
	}
	for _, h := range tx.Handles {
		switch {
		case h.Var.IsContext || h.HidesContext && begin.Context != nil:
			add(model.ByContext)
		case h.HidesContext && !isTransaction(h.Var.Go) && (!h.PassedBack || begin.receiver.has((*method).hasContext)):
			tx.Lost = "it hands out a context of its own type, and takes no context.Context that decogen could mark"
		}
		if h.PassedBack || canBeWorkedWith(h) {
			add(model.ByValue)
		}
	}
	if begin.putsReceiverInside() {
		tx.Routes = []model.Route{model.ByConnection}
	}
	tx.Lost = cmp.Or(t.whereHidden(begin, false), tx.Lost)
	switch {
	case len(tx.Routes) > 0 || tx.Lost != "":
	case !tx.InCallback() && begin.receiver.has((*method).endsWithoutSubject) && !slices.ContainsFunc(tx.Handles, hasCommit):
		add(model.ByConnection) // what it returns is only information
	case begin.isDoubtfulBegin():
		add(model.ByValue)
	case tx.InCallback():
		tx.Lost = "its callback is given no context or value that carries the transaction"
	default:
		tx.Lost = "it returns no context or value that carries the transaction"
	}
	if where := t.whereHidden(begin, true); where != "" && tx.Lost == "" {
		tx.Lost, tx.PresumedLost = where, true
	}
	begin.Stays = begin.Stays || t.mayComeBack(begin)
}

// isDoubtfulBegin reports whether what the begin m returns is as likely a checkout or an upload as a transaction.
func (m *method) isDoubtfulBegin() bool {
	return m.Role == model.Begin && !m.Sure && !m.Begins.InCallback()
}

// putsReceiverInside reports whether the calls on the receiver of m, a begin, are inside its
// transaction until that ends.
func (m *method) putsReceiverInside() bool {
	if m.Begins.InCallback() {
		return false
	}
	if values := m.Values(); len(values) > 0 {
		return shape.Name(values[0].Go) == "database/sql/driver.Tx"
	}
	return m.receiver.has((*method).endsWithoutSubject)
}

// endsWithoutSubject reports whether m ends a transaction and is not told which. With a subject,
// as in Rollback(ctx, savepoint), it is not the receiver's whole transaction that ends.
func (m *method) endsWithoutSubject() bool { return m.isNamedAsTxEnd() && !m.takesSubject() }

func hasCommit(h *model.Handle) bool { return h.HasCommit }

// canBeWorkedWith reports whether the work of a transaction can be done on h itself: it has a
// method that is not an end, or holds something that has.
func canBeWorkedWith(h *model.Handle) bool {
	t := h.Var.Go
	if h.IsEnd || isSomeContext(t) {
		return false
	}
	if _, isParameter := types.Unalias(t).(*types.TypeParam); isParameter {
		return true
	}
	switch under := shape.Pointee(t).Underlying().(type) {
	case *types.Basic:
		return false
	case *types.Signature, *types.Slice, *types.Map:
		return true
	case *types.Struct:
		for field := range under.Fields() {
			if field.Exported() && !shape.IsContext(field.Type()) && (shape.IsInterface(field.Type()) || shape.IsPointer(field.Type())) {
				return true
			}
		}
	}
	if !shape.IsInterface(t) && !shape.IsPointer(t) {
		t = types.NewPointer(t)
	}
	for selection := range types.NewMethodSet(t).Methods() {
		name := selection.Obj().Name()
		if endNamed(name) == none && !slices.Contains([]string{"Context", "Ctx", "ID", "String"}, name) {
			return true
		}
	}
	return false
}

// whereHidden says which method may be given the transaction of begin out of sight, or returns "".
// It looks either at the presumed places or at the others.
func (t *tracer) whereHidden(begin *method, presumed bool) string {
	for _, m := range t.methods {
		for _, place := range m.TxArguments {
			if place.Hidden && place.Presumed == presumed && slices.Contains(place.From, begin.Method) {
				return fmt.Sprintf("it may be passed to %s inside %s, where decogen cannot see it", m.Key, place.Var.Name)
			}
		}
	}
	return ""
}

// mayComeBack reports whether later calls on the receiver of begin may be inside its transaction.
// They must then reach the same implementation as the begin.
func (t *tracer) mayComeBack(begin *method) bool {
	tx := begin.Begins
	// One that only looks like a begin needs a sibling to come back to.
	if begin.Role != model.Begin && !begin.receiver.has(func(m *method) bool { return m.Begins == nil && m.canFail() && m.Role != model.End }) {
		return false
	}
	takesTransactions := begin.receiver.has(func(m *method) bool {
		return slices.ContainsFunc(m.TxArguments, func(place *model.TxArgument) bool {
			return place.Is >= model.LikelyTx || !place.Hidden && slices.Contains(place.From, begin.Method)
		})
	})
	return tx.Travels(model.ByContext) || tx.Travels(model.ByConnection) || takesTransactions
}
