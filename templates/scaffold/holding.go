package scaffold

import (
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file is for a kind that holds a resource during each call, as one holds a lock. A begin
// holds it while its callback runs, so the calls inside the transaction must not wait for it.

// ForwardIfHeld writes statements that only forward a call which is made within the callback of
// a begin that holds resource already. They go before the statements that acquire it:
//
//	if decogen.Covered(ctx, d.opts.Slots) {
//		return d.next.Get(ctx, id)
//	}
//
// acquires says whether the method, if it is such a begin, goes on to acquire resource. The calls
// inside may then run at the same time. If they must not, use [Method.AcquireOrTakeTurn].
func (m *Method) ForwardIfHeld(resource Code, acquires bool) (statements []Code) {
	m.d.txUse.holdsResources = true
	if args := m.heldArguments(resource); args != nil {
		statements = append(statements, m.ForwardIf(m.d.Support("Covered").Call(args...)))
	}
	if acquires && m.Begins.InCallback() {
		statements = append(statements, m.begunInBody().Dot("Cover").Call(resource))
	}
	return statements
}

// A Waiting says how long a call waits for its turn.
type Waiting int

// The ways to wait.
const (
	WaitForEver     Waiting = iota
	WaitWithContext         // after which the call goes on to acquire the resource, and fails there
)

// AcquireOrTakeTurn writes statements that acquire a resource which only one call may use at a
// time. acquire are the statements that do so, and that defer its release. A call inside a
// transaction whose begin holds the resource takes its turn at it instead, as in [Method.TakeTurn].
// If resource is nil at run time, there are no turns.
func (m *Method) AcquireOrTakeTurn(resource Code, waiting Waiting, acquire ...Code) []Code {
	if !m.Begins.InCallback() || !m.canPause() {
		return slices.Concat(m.TakeTurn(resource, waiting), m.coverWithoutTurns(resource), acquire)
	}
	m.d.txUse.holdsResources = true
	turn := turnVariable()
	hold := m.begunInBody().Dot("Hold").Call(resource)
	statements := append(slices.Clone(acquire), Add(turn).Op(":=").Add(hold))
	if args := m.heldArguments(resource); args != nil { // it may be nested in another
		statements = []Code{
			Add(turn).Op(":=").Add(m.takeTurnFunction(waiting)).Call(args...),
			If(code.IsNil(turn)).Block(append(slices.Clone(acquire), Add(turn).Op("=").Add(hold))...),
		}
	}
	return slices.Concat(statements, []Code{Defer().Add(turn).Dot("End").Call()}, m.pauseInCallbacks())
}

// coverWithoutTurns is for a begin whose callback generated code cannot wrap, so that it cannot
// give up its turn. The calls inside it are let through all at once.
func (m *Method) coverWithoutTurns(resource Code) []Code {
	if !m.Begins.InCallback() {
		return nil
	}
	return []Code{m.begunInBody().Dot("Cover").Call(resource)}
}

// TakeTurn writes statements that forward a call inside a transaction whose begin holds resource,
// when no other call inside it is running:
//
//	if turn := decogen.TakeTurn(ctx, d.opts.Locker); turn != nil {
//		defer turn.End()
//		ctx = turn.Context(ctx)
//		return d.next.Put(ctx, key)
//	}
//
// A call gives up its turn while a callback of its own runs, so that the callback can make calls.
// One that may call back in a way that cannot be seen, as to a visitor, takes no turn.
func (m *Method) TakeTurn(resource Code, waiting Waiting) []Code {
	if !m.canPause() {
		return m.ForwardIfHeld(resource, false)
	}
	m.d.txUse.holdsResources = true
	args := m.heldArguments(resource)
	if args == nil {
		return nil
	}
	turn := turnVariable()
	body := []Code{Defer().Add(turn).Dot("End").Call()}
	if m.Context != nil {
		body = append(body, m.Derive(Add(turn).Dot("Context").Call(m.Ctx())))
	}
	body = append(append(body, m.pauseInCallbacks()...), m.Forward())
	if len(m.Results) == 0 {
		body = append(body, Return())
	}
	return []Code{If(Add(turn).Op(":=").Add(m.takeTurnFunction(waiting)).Call(args...), code.NotNil(turn)).Block(body...)}
}

func turnVariable() *Statement { return Id(names.Local("turn")) }

func (m *Method) takeTurnFunction(waiting Waiting) *Statement {
	if waiting == WaitWithContext {
		return m.d.Support("TakeTurnOrGiveUp")
	}
	return m.d.Support("TakeTurn")
}

// heldArguments writes the arguments with which the support package finds a begin around the call
// that holds resource. It returns nil if there can be none.
func (m *Method) heldArguments(resource Code) []Code {
	d := m.d
	if !d.s.txs.have((*model.Transaction).InCallback) && !d.Target.JoinsTx {
		return nil
	}
	values := m.txArgumentValues()
	if tx := m.followedTx(); tx != nil {
		values = slices.Insert(values, 0, Code(tx))
	}
	if len(values) == 0 && !m.mayBeMarked() {
		return nil
	}
	return append([]Code{m.Ctx(), resource}, values...)
}

// canPause reports whether generated code sees each time that the method calls back.
func (m *Method) canPause() bool {
	cannotBeWrapped := func(v *model.Var) bool { return v.CallsBack && v.Item().Func == nil }
	return len(m.HiddenCallbacks) == 0 && !slices.ContainsFunc(m.Params, cannotBeWrapped)
}

// pauseInCallbacks writes statements that make each callback give up the call's turn while it runs.
func (m *Method) pauseInCallbacks() (statements []Code) {
	for _, v := range m.Params {
		if !v.CallsBack {
			continue
		}
		pause := []Code{turnVariable().Dot("Pause").Call(), Defer().Add(turnVariable()).Dot("Resume").Call()}
		for _, param := range v.Item().Func.Params {
			if ctx := code.Of(param.Ident); param.IsContext && m.Context != nil && !m.holdsResource {
				pause = append(pause, Add(ctx).Op("=").Add(turnVariable()).Dot("CallbackContext").Call(ctx))
			}
		}
		if v.Each != nil {
			statements = append(statements, m.replaceEach(v, v.Each, surround(v.Each, pause, nil)))
		} else {
			statements = append(statements, surround(v, pause, nil))
		}
	}
	return statements
}

// LockerFor is for a method whose result goes on taking locker, a sync.Locker, after the call. It
// writes what to lock in its place, which inside a transaction takes turns. It returns nil if the
// call cannot be inside one, or must give up its turn to a callback.
func (m *Method) LockerFor(locker Code) Code {
	m.d.txUse.holdsResources = true
	args := m.heldArguments(locker)
	if args == nil || !m.canPause() || len(m.pauseInCallbacks()) > 0 {
		return nil
	}
	return m.d.Support("LockerFor").Call(args...)
}
