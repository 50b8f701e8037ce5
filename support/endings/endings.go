// Package endings fills in a deco.Call, so that the hooks and the log describe a call in one way.
package endings

import (
	"runtime/debug"
	"strings"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/deco"
)

// MethodOf returns what users get to know of m.
func MethodOf(m *calls.Method) deco.Method {
	// A label ends in the names of the interface and the method, and neither can have a dot.
	dot := strings.LastIndexByte(m.Label, '.')
	iface := m.Label[strings.LastIndexByte(m.Label[:dot], '.')+1 : dot]
	return deco.Method{Label: m.Label, Package: m.Package, Interface: iface, Name: m.Label[dot+1:], Role: m.Role, ReadOnly: m.ReadOnly}
}

// Returned describes a call that has returned with outcome, in which a signal may be marked.
func Returned(outcome error) (deco.Outcome, error) {
	switch {
	case outcome == nil:
		return deco.Succeeded, nil
	case calls.Fault(outcome) == nil:
		return deco.Signaled, calls.Unmarked(outcome)
	}
	return deco.Failed, outcome
}

// Interrupted describes a call that has not returned. value is what recover has given a function
// that the call deferred, and which must still be running for the stack to show the panic.
func Interrupted(method string, value any) (deco.Outcome, error) {
	switch {
	case value == nil:
		return deco.Aborted, nil
	case calls.IsAbort(value):
		abort, _ := value.(error)
		return deco.Signaled, abort
	}
	return deco.Panicked, &deco.PanicError{Method: method, Value: value, Stack: debug.Stack()}
}
