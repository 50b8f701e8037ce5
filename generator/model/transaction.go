package model

import (
	"go/types"
	"slices"
)

// A Route is a way in which a transaction reaches the calls that are made inside it.
type Route string

// The routes.
const (
	ByValue      Route = "value"      // the calls are made on a value, or are given it
	ByContext    Route = "context"    // they are given a context that has it
	ByConnection Route = "connection" // the receiver is inside it until its own Commit or Rollback
)

// A Transaction describes the one that a method begins.
type Transaction struct {
	// Routes are the ways in which it travels that decogen can follow.
	Routes []Route
	// Lost, unless it is "", says why decogen cannot recognize all the calls inside it.
	Lost string
	// PresumedLost is set if the only cause of Lost is a place that is [TxArgument.Presumed].
	PresumedLost bool
	// Callbacks are the parameters that run inside it. If there are any, it ends when the
	// method returns.
	Callbacks []*Var
	// Handles are what stands for it among the callbacks' parameters, or else among the
	// method's results.
	Handles []*Handle
}

// Travels reports whether route is among the routes of t, which may be nil.
func (t *Transaction) Travels(route Route) bool { return t != nil && slices.Contains(t.Routes, route) }

// InCallback reports whether t, which may be nil, runs in a callback.
func (t *Transaction) InCallback() bool { return t != nil && len(t.Callbacks) > 0 }

// GivesToCallback reports whether a callback of t, which may be nil, has a parameter of type typ.
func (t *Transaction) GivesToCallback(typ types.Type) bool {
	return t != nil && slices.ContainsFunc(t.Callbacks, func(callback *Var) bool {
		f := callback.Item().Func
		return f != nil && slices.ContainsFunc(f.Params, func(v *Var) bool { return types.Identical(v.Go, typ) })
	})
}

// Handle returns the handle that v is, or nil. t may be nil.
func (t *Transaction) Handle(v *Var) *Handle {
	if t == nil {
		return nil
	}
	if i := slices.IndexFunc(t.Handles, func(h *Handle) bool { return h.Var == v }); i >= 0 {
		return t.Handles[i]
	}
	return nil
}

// A Handle is a value that a begin hands out, and that has to do with its transaction.
type Handle struct {
	Var *Var
	// HidesContext is set if it is a context of a type of its own, or holds a context.
	// Generated code cannot replace that, so it marks the context that the begin is given.
	HidesContext bool
	// PassedBack is set if some method can be given it as an argument.
	PassedBack bool
	// HasCommit is set if the transaction can be committed by a method of it.
	HasCommit bool
	// IsEnd is set for a function that commits or rolls back.
	IsEnd bool
}

// An Ending says which transaction a Commit, a Rollback or a method like them ends.
type Ending struct {
	// Routes are the ways in which the call is told which. There are none if generated code cannot follow that.
	Routes []Route
	// Argument is the transaction, for the route ByValue. It is nil if that is the receiver.
	Argument *Var
	// Commits is set for a Commit. Any other end undoes the transaction unless it has been committed.
	Commits bool
}

// Travels reports whether route is among the routes of e, which may be nil.
func (e *Ending) Travels(route Route) bool { return e != nil && slices.Contains(e.Routes, route) }

// A TxArgument is a place in a method's arguments where a transaction may be.
type TxArgument struct {
	Var *Var
	// Fields lead from Var to the place. Slices on the way stand for each of their elements.
	Fields []string
	// Go is the type of the place.
	Go types.Type
	// Is says how sure it is that the place has a transaction.
	Is Txness
	// ByType is set if the type alone shows that, whatever the begins hand out.
	ByType bool
	// Hidden is set if Var may have a transaction somewhere that generated code cannot
	// read, as a functional option may. It counts as having one unless it is empty.
	Hidden bool
	// Presumed is set for a hidden place that rests on weaker evidence, such as a name or the
	// unexported fields of another package. A note about it is only a warning.
	Presumed bool
	// From are the begins that hand out a value which fits the place.
	From []*Method
}

// IsParameter reports whether the place is the parameter itself, and not something within it.
func (a *TxArgument) IsParameter() bool {
	return len(a.Fields) == 0 && !a.Hidden && types.Identical(a.Go, a.Var.Go)
}

// TxnessOf says whether the parameter v of m is itself a transaction.
func (m *Method) TxnessOf(v *Var) Txness {
	for _, place := range m.TxArguments {
		if place.Var == v && place.IsParameter() {
			return place.Is
		}
	}
	return NoTx
}
