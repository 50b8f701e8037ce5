package templates

import (
	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/templates/internal/code"
)

// This file holds what hooks and intercept have in common: a function of the user's makes the call.

// showFailureToHook is for a hook that makes the call through a function, which returns
// failure. With --fails, that is the failure in the call's result too. The hook will pass it
// on, and hookError wraps the hook's call so that the caller does not get it as an error.
func showFailureToHook(m *Method) (declaration, failure Code, hookError func(hook Code) Code) {
	if len(m.Fails) == 0 {
		return Null(), m.Failure(), func(hook Code) Code { return hook }
	}
	inResult := Id("inResult")
	return Var().Add(inResult, m.Decorator().Support("ResultFailure")),
		Add(inResult).Dot("Show").Call(m.FailureOrResult(), m.Failure()),
		func(hook Code) Code { return Add(inResult).Dot("Hide").Call(hook) }
}

// owesOnRefusal reports whether m must do something if its call is not made, such as close a request's body.
func owesOnRefusal(m *Method) bool { return m.ReturnsError && code.Text(m.Abandon()) != "" }

// abandonUnlessMade writes what does that if the user's function fails without making the call.
// One that succeeds without it may have sent the request elsewhere. note goes before the call,
// and abandon after the function's error has been assigned.
func abandonUnlessMade(m *Method) (declaration, note, abandon Code) {
	if !owesOnRefusal(m) {
		return Null(), Null(), Null()
	}
	return code.Src("var made $atomic.Bool"), code.Src("made.Store(true)"), code.Src(`
		if $ != nil && !made.Load() {
			$
		}`,
		m.Failure(), m.Abandon())
}
