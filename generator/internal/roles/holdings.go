package roles

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// lifetimes finds the argument that is used up, and the result that lives on.
func (m *method) lifetimes(t, root *model.Target) {
	home := func(f *types.Var) bool { return exported(f) || f.Pkg().Path() == root.Package }
	for _, v := range m.inputs {
		if m.Spends == nil && !v.Transactional {
			m.Spends = cmp.Or(m.hiddenCallback(model.AVisitor, v), of(v, spent(v.Go, home)))
		}
	}
	for _, v := range m.inputs {
		m.Spends = cmp.Or(m.Spends, m.hiddenCallback(model.AHandler, v))
	}
	// What binds more tightly comes first.
	for _, find := range []func(*model.Var) *model.Holding{
		func(v *model.Var) *model.Holding { return m.open(v, home) },
		func(v *model.Var) *model.Holding { return buried(v.Go) },
		func(v *model.Var) *model.Holding { return m.tied(v, t, root, home) },
	} {
		for _, v := range m.Values() {
			if held := of(v, find(v)); held != nil {
				if m.Outlives = cmp.Or(m.Outlives, held); m.Stream != nil && v != m.Stream.Result && !held.Hidden {
					m.Stream.Alone = false
				}
			}
		}
	}
	if ctx := cmp.Or(m.Context, m.Carrier); m.Outlives == nil && ctx != nil && m.leavesTransactionOpen(t) {
		m.Outlives = &model.Holding{Var: ctx, What: model.AnOpenTransaction}
	}
}

// leavesTransactionOpen reports whether m, a method of t, returns with a transaction that goes on. That
// may use the call's context until it ends: database/sql rolls it back when the context is cancelled.
func (m *method) leavesTransactionOpen(t *model.Target) bool {
	if m.Begins == nil || m.Begins.InCallback() {
		return false
	}
	return !m.isDoubtfulBegin() || slices.ContainsFunc(t.Methods, func(end *model.Method) bool { return end.Ending != nil })
}

func of(v *model.Var, held *model.Holding) *model.Holding {
	if held != nil {
		held.Var = v
	}
	return held
}

func thingIf(holds bool, what model.Thing) model.Thing {
	if holds {
		return what
	}
	return ""
}

// spent finds a stream in an argument.
func spent(t types.Type, enters func(*types.Var) bool) *model.Holding {
	return search(t, enters, func(t types.Type, _ place) model.Thing { return flow(t) })
}

// open finds in a result what only one caller can use, or must end.
func (m *method) open(v *model.Var, enters func(*types.Var) bool) *model.Holding {
	held := search(v.Go, enters, func(t types.Type, at place) model.Thing {
		_, function := t.Underlying().(*types.Signature)
		scan := shape.Method(t, "Scan")
		return cmp.Or(thingIf(isData(t), stop), flow(t),
			thingIf(function && at == top, model.AFunction),
			thingIf(shape.IsContext(t) && at <= visible, model.AContext),
			thingIf(shape.Has(t, "Commit", "Rollback"), model.ATransaction),
			// Another package's data often keeps the client that it came from.
			thingIf(at != foreign && (shape.Has(t, "Close") || isOpaque(t) && shape.Has(t, "Stop", "Unsubscribe", "Release")), model.AResource),
			thingIf(scan != nil && scan.Variadic(), model.ARow))
	})
	if held == nil && m.Stream != nil && m.Stream.Result == v { // its steps are declared
		return &model.Holding{What: model.AStream}
	}
	return held
}

// buried is like open, for what lies deep in other packages' unexported fields. Plain
// data often points to its client there, so it looks only for a body or rows that
// wait to be read.
func buried(t types.Type) *model.Holding {
	held := search(t, func(*types.Var) bool { return true }, func(t types.Type, _ place) model.Thing {
		what := flow(t)
		if (what == model.AReader || what == model.AnIterator) && shape.Has(t, "Close") && !shape.Has(t, "Write") || what == model.AStream || shape.Name(t) == "io.Reader" {
			return what
		}
		return thingIf(isData(t) || shape.Has(t, "Do", "RoundTrip", "Query", "QueryContext", "Exec", "ExecContext", "Close", "Lock"), stop)
	})
	if held != nil {
		held.Hidden = true
	}
	return held
}

// tied finds in a result what callers can share, but may go on using the call's context.
func (m *method) tied(v *model.Var, target, root *model.Target, enters func(*types.Var) bool) *model.Holding {
	finished := shape.Has(v.Go, "Err") && !shape.Has(v.Go, "Decode") // as a command that has run
	if elem := shape.Elem(v.Go); elem != nil {
		finished = shape.Has(elem, "Err")
	}
	seen := map[types.Type]bool{}
	held := search(v.Go, enters, func(t types.Type, at place) model.Thing {
		_, function := t.Underlying().(*types.Signature)
		return cmp.Or(thingIf(isData(t), stop),
			thingIf(function && at != foreign, model.AFunction),
			thingIf(shape.IsContext(t) && !finished, model.AContext),
			thingIf(isOwn(t, target, root) && at != foreign, model.AView),
			thingIf(at == top && m.Error == nil && !finished && isLazy(t), model.AView),
			thingIf((shape.IsInterface(t) && at != foreign || at == top && isOpaque(t)) && !shape.IsContext(t) && leadsOn(t, seen), model.AView))
	})
	if held != nil {
		held.Shareable = true
	}
	return held
}

// isData reports whether t is known to be plain, whatever it is made of.
func isData(t types.Type) bool {
	return shape.Has(t, "ProtoReflect", "RowsAffected") && !shape.Has(t, "Close", "Next") || shape.Name(t) == "time.Time" || shape.IsError(t)
}

// isOpaque reports whether t may hold more than can be seen of it.
func isOpaque(t types.Type) bool {
	structure, ok := shape.Pointee(t).Underlying().(*types.Struct)
	return shape.IsInterface(t) || ok && slices.ContainsFunc(slices.Collect(structure.Fields()), func(f *types.Var) bool {
		return !f.Exported() && !shape.ByValue(f.Type()) && !shape.IsBytes(f.Type())
	})
}

// methodsWithoutContext returns those of t that would have to use one that t has kept.
func methodsWithoutContext(t types.Type) (methods []*types.Func) {
	if !types.IsInterface(t) && !shape.IsPointer(t) {
		t = types.NewPointer(t)
	}
	for selection := range types.NewMethodSet(t).Methods() {
		fn := selection.Obj().(*types.Func)
		if params := fn.Signature().Params(); fn.Exported() && (params.Len() == 0 || !shape.IsContext(params.At(0).Type())) {
			methods = append(methods, fn)
		}
	}
	return methods
}

// isLazy reports whether t is an interface whose work is still to come: a method can
// fail, and has no context of its own.
func isLazy(t types.Type) bool {
	return shape.IsInterface(t) && slices.ContainsFunc(methodsWithoutContext(t), func(fn *types.Func) bool {
		results := fn.Signature().Results()
		return results.Len() > 0 && shape.IsError(results.At(results.Len()-1).Type())
	})
}

// leadsOn reports whether a method of t gives a stream, a function or a context, or
// waits for or cancels something.
func leadsOn(t types.Type, seen map[types.Type]bool) bool {
	if seen[t] || isData(t) {
		return false
	}
	seen[t] = true
	return slices.ContainsFunc(methodsWithoutContext(t), func(fn *types.Func) bool {
		return slices.Contains([]string{"Wait", "Await", "Cancel", "Drain", "Abort", "Shutdown"}, fn.Name()) ||
			slices.ContainsFunc(slices.Collect(fn.Signature().Results().Variables()), func(v *types.Var) bool {
				_, function := v.Type().Underlying().(*types.Signature)
				return function || flow(v.Type()) != "" || shape.IsContext(v.Type()) || shape.IsInterface(v.Type()) && leadsOn(v.Type(), seen)
			})
	})
}

// flow names the kind of stream that t itself is, or returns "".
func flow(t types.Type) model.Thing {
	switch t := t.Underlying().(type) {
	case *types.Chan:
		return model.AChannel
	case *types.Signature:
		pull := t.Params().Len() == 0 && t.Results().Len() > 1 && isBool(t.Results().At(t.Results().Len()-1))
		if pull || t.Params().Len() == 1 && t.Results().Len() == 0 && shape.IsYield(t.Params().At(0).Type()) {
			return model.AnIterator
		}
	}
	next, recv := shape.Method(t, "Next"), cmp.Or(shape.Method(t, "Recv"), shape.Method(t, "Receive"))
	switch {
	case takesBytes(shape.Method(t, "Read")) || shape.Has(t, "ReadByte", "ReadRune", "WriteTo"):
		return model.AReader
	case takesBytes(shape.Method(t, "Write")) || shape.Has(t, "WriteByte", "WriteString", "WriteAt", "ReadFrom"):
		return model.AWriter
	case recv != nil && recv.Params().Len() == 0 || shape.Has(t, "RecvMsg", "SendMsg", "CloseSend", "CloseAndRecv", "CloseAndReceive") || shape.Has(t, "Send") && shape.Has(t, "Context"):
		return model.AStream
	case next != nil && slices.ContainsFunc(slices.Collect(next.Results().Variables()), func(v *types.Var) bool { return isBool(v) || shape.IsError(v.Type()) }):
		return model.AnIterator
	}
	return ""
}

func takesBytes(sig *types.Signature) bool {
	return sig != nil && sig.Params().Len() == 1 && types.Identical(sig.Params().At(0).Type(), types.NewSlice(types.Typ[types.Byte]))
}

func isBool(v *types.Var) bool { return types.Identical(v.Type(), types.Typ[types.Bool]) }

// IsServerStream reports whether t is an interface for a stream that has its own context.
func IsServerStream(t types.Type) bool {
	get := shape.Method(t, "Context")
	return shape.IsInterface(t) && flow(t) != "" && returns(get, "context.Context") && get.Params().Len() == 0
}
