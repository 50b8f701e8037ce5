package scaffold

import (
	"fmt"
	"go/types"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes a call's context, and the ways in which it can end.

// HasCtx reports whether the method has a context, as a parameter or within one.
func (m *Method) HasCtx() bool { return m.Context != nil || m.Carrier != nil }

// Ctx writes the method's context: its first context parameter, or else that of
// the parameter that carries one. Without either, it is that of the begin which its
// receiver was followed from, without the cancellation, or else context.Background().
func (m *Method) Ctx() *Statement {
	switch {
	case m.Context != nil:
		return code.Of(m.Context.Ident)
	case m.CarrierIsContext:
		return m.d.Support("AsContext").Call(code.Of(m.Carrier.Ident))
	case m.Carrier != nil:
		return m.d.Support("ContextOf").Call(code.Of(m.Carrier.Ident))
	case m.OnFollowed() && m.d.s.txs.begun[m.layer.target]:
		return m.txFieldOf(m.d.s.txs.begun).Dot("Context").Call()
	}
	return code.Pkg("context", "Background").Call()
}

// RealCtx is Ctx for a library that cannot take a nil context.
func (m *Method) RealCtx() *Statement {
	if m.Context == nil {
		return m.Ctx()
	}
	return m.d.Support("Context").Call(m.Ctx())
}

// CanDerive reports whether a derived context can be passed down.
func (m *Method) CanDerive() bool { return m.Context != nil || m.CarrierDerives }

// Derive writes a statement that makes ctx the context to pass down. The method
// must be one that CanDerive.
func (m *Method) Derive(ctx Code) Code {
	if m.Context != nil {
		return m.Ctx().Op("=").Add(ctx)
	}
	return code.Of(m.Carrier.Ident).Op("=").Add(m.withContext(ctx))
}

// DeriveWith writes statements that call start, which yields a context and a
// further value. They pass down the one, if they can, and declare the other as name.
func (m *Method) DeriveWith(name string, start Code) Code {
	switch {
	case m.Context != nil:
		return List(m.Ctx(), Id(name)).Op(":=").Add(start)
	case m.CarrierDerives:
		return code.Lines(List(Id("ctx"), Id(name)).Op(":=").Add(start), m.Derive(Id("ctx")))
	}
	return List(Id("_"), Id(name)).Op(":=").Add(start)
}

// Inner writes a function literal that takes a context, and runs body with that
// as the context to pass down.
func (m *Method) Inner(results Code, body ...Code) Code {
	switch {
	case m.Context != nil:
		return Func().Params(m.Ctx().Add(code.Context())).Add(results).Block(body...)
	case m.CarrierDerives:
		carrier := code.Of(m.Carrier.Ident)
		derive := Add(carrier).Op(":=").Add(m.withContext(Id("ctx")))
		return Func().Params(Id("ctx").Add(code.Context())).Add(results).Block(append([]Code{derive}, body...)...)
	}
	return Func().Params(code.Context()).Add(results).Block(body...)
}

// Failure writes an expression of type error that, after [Method.Assign], is the error that
// the call returned, or nil if it has none. It may be a signal, and it knows nothing of
// --fails, so a kind that judges the call asks [Method.Fault] or [Method.Outcome].
func (m *Method) Failure() *Statement {
	if m.Error == nil {
		return Nil()
	}
	if m.named = true; m.ReturnsError {
		return code.Of(m.Error.Ident)
	}
	return m.d.Support("Failure").Call(code.Of(m.Error.Ident))
}

// FailureOrResult is [Method.Failure], or else the error that --fails finds in the call's result.
func (m *Method) FailureOrResult() *Statement {
	if len(m.Fails) == 0 {
		return m.Failure()
	}
	m.named = true
	return m.failsFunc().Call(code.Of(m.Results[0].Ident), m.Failure())
}

// Outcome is the one place that decides how a call ended, for every kind. It writes
// [Method.FailureOrResult], marked if it is a signal. That is for the support package, which
// knows the mark, and must never go back to the caller.
func (m *Method) Outcome() *Statement { return m.OutcomeOf(m.FailureOrResult()) }

// OutcomeOf is [Method.Outcome] for a kind that has kept [Method.FailureOrResult] in a
// variable, so as not to call a function of --fails twice.
func (m *Method) OutcomeOf(failure Code) *Statement { return m.afterCommit(m.signalled(Add(failure))) }

// Fault is [Method.Outcome], but nil for a signal, such as io.EOF at the end of a stream.
func (m *Method) Fault() *Statement { return m.FaultOf(m.FailureOrResult()) }

// FaultOf is to [Method.Fault] what [Method.OutcomeOf] is to [Method.Outcome].
func (m *Method) FaultOf(failure Code) *Statement {
	if !m.CanFail() {
		return Nil()
	}
	return m.d.Support("Fault").Call(m.OutcomeOf(failure))
}

// HasSignals reports whether an error may be a signal from m, and from no other method.
func (m *Method) HasSignals() bool { return m.CanFail() && (m.EOF || m.declaresSignals()) }

// declaresSignals reports whether --signal says anything about m.
func (m *Method) declaresSignals() bool {
	return len(m.Signals) > 0 || len(m.SignalTypes) > 0 || len(m.SignalFuncs) > 0
}

// signalled marks err, an error of m, if it is one of m's signals.
func (m *Method) signalled(err *Statement) *Statement {
	if m.EOF {
		err = m.d.Support("AtEOF").Call(err)
	}
	if !m.CanFail() {
		return err
	}
	return m.declaredSignals(err)
}

// declaredSignals is signalled for the signals of --signal alone.
func (m *Method) declaredSignals(err *Statement) *Statement {
	for _, signal := range m.Signals {
		err = m.d.Support("Signal").Call(err, code.Of(signal))
	}
	for _, errorType := range m.SignalTypes {
		err = m.d.Support("SignalType").Types(code.Of(errorType)).Call(err)
	}
	for _, picks := range m.SignalFuncs {
		err = m.d.Support("SignalIf").Call(err, code.Of(picks))
	}
	return err
}

// failsFunc writes the function that applies --fails to the results of m. Methods with the
// same first result and the same rules share it:
//
//	func decogenRoundTripperFailure(result *http.Response, err error) error {
//		if err != nil || result == nil {
//			return err
//		}
//		return ServerError(result)
//	}
func (m *Method) failsFunc() *Statement {
	s, first, result := m.d.s, m.Results[0], Id("result")
	return s.sharedFunc("Failure", fmt.Sprint(first.Type, m.Fails), func(name string) Code {
		settled := []Code{code.NotNil(Err())}
		if shape.IsPointer(first.Go) {
			settled = append(settled, code.IsNil(result))
		} else if types.IsInterface(first.Go) { // or a type parameter; either may hold a nil pointer
			settled = append(settled, s.support("IsNil").Call(result))
		}
		body := []Code{If(code.Either(settled...)).Block(Return(Err()))}
		last := len(m.Fails) - 1
		for _, fails := range m.Fails[:last] {
			body = append(body, If(Err().Op(":=").Add(code.Of(fails)).Call(result), code.NotNil(Err())).Block(Return(Err())))
		}
		body = append(body, Return(code.Of(m.Fails[last]).Call(result)))
		return code.Doc(name+" returns the error of a call, or else the failure in its result.").
			Func().Add(s.generic(name)).Params(Add(result, code.Of(first.Type)), Err().Error()).Error().Block(body...)
	})
}

// Err writes a name for an error variable: the result's, if there is one.
func (m *Method) Err() *Statement {
	if m.ReturnsError {
		return code.Of(m.Error.Ident)
	}
	return Err()
}

// CanRefuse reports whether the method can give its caller an error: as a result or, if
// the kind covers its stream, as the only item of that.
func (m *Method) CanRefuse() bool {
	return m.ReturnsError || m.CoversStream() && len(m.Results) == 1 && len(m.Stream.Yields) == 2 && shape.IsError(m.Stream.Yields[1].Go)
}

// Refuse writes statements that return err in place of making the call, with the results of
// [Method.ReturnError]. If the method has no way to give its caller an error it panics with err,
// so that a guard never fails open.
func (m *Method) Refuse(err Code) Code {
	var refusal Code
	switch {
	case m.ReturnsError:
		refusal = m.ReturnError(err)
	case m.CanRefuse():
		item := m.Stream.Yields[0]
		refusal = code.Src("return func(yield func($, error) bool) {\nyield($, $)\n}", code.Of(item.Type), code.Of(item.Zero), err)
	case len(m.Results) == 1 && isNeverNil(m.Results[0].Go):
		refusal = Return(m.d.s.failedValue(m.Results[0].Go, err))
	default:
		refusal = Panic(err)
	}
	return code.Lines(append(m.closeRequestBodies(), refusal)...)
}

// RefuseIf writes a statement that sets [Method.Err] to check, and refuses the call
// with refusal if that is not nil.
func (m *Method) RefuseIf(check, refusal Code) Code {
	return If(m.Err().Op(":=").Add(check), code.NotNil(m.Err())).Block(m.Refuse(refusal))
}

// Abandon writes what the method owes its caller if the call is not made, which for most is
// nothing. It is for a kind that has put its refusal in [Method.Err], and goes on to [Method.Return].
// Refuse does the same by itself.
func (m *Method) Abandon() Code {
	owed := m.closeRequestBodies()
	for _, v := range m.Values() {
		if m.ReturnsError && isNeverNil(v.Go) {
			owed = append(owed, code.Src("$ = $", code.Of(v.Ident), m.d.s.failedValue(v.Go, m.Failure())))
		}
	}
	if len(owed) == 0 {
		return Null()
	}
	return code.Lines(owed...)
}
