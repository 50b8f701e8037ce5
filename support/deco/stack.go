package deco

import (
	"errors"
	"slices"
)

// A Stack is a list of layers that serves any number of interfaces. The first layer is the
// outermost: it sees a call first, and its outcome last. A nil entry is skipped.
//
// For each interface, such as Store, decogen writes a type StoreWithStack. Convert a Stack to
// that, and call its Wrap. The result is exactly that of chaining each layer's own decorator.
// Wrap panics at a layer whose kind was not generated for the interface.
type Stack []Layer

// A Layer holds the options of one decorator. It is a value, and not a pointer to one, of [Log],
// [Hooks], [Intercept], [Tree], [Recover], [Validate], [Retry], [Timeout], [RateLimit], [Bulkhead]
// or [Breaker], or of the type Layer in the adapters decootel and decoprom. A value of any other
// type makes Wrap panic.
//
// The other kinds, such as the cache, hold state or values of the interface's own type. Put them
// between two stacks with the generated Chain function.
type Layer interface {
	// IsLayer does nothing. It marks the types that a Stack can hold.
	IsLayer()
}

// CheckOrder returns an error that says what goes wrong if layers are in a harmful order: a cache
// outside every hooks and intercept layer, a cache outside a fallback, or validate inside a retry.
// layers are the names that a generated function such as StoreLayers returns. Call it in a test,
// or at start-up.
func CheckOrder(layers []string) error {
	var problems []error
	firstCheck := slices.IndexFunc(layers, func(kind string) bool { return kind == "hooks" || kind == "intercept" })
	if firstCheck >= 0 && slices.Contains(layers[:firstCheck], "cache") {
		problems = append(problems, errors.New("cache is outside "+layers[firstCheck]+
			", so a hit skips a permission check there, and one caller gets what another has loaded; put "+layers[firstCheck]+" first"))
	}
	if isOutside(layers, "cache", "fallback") {
		problems = append(problems, errors.New(
			"cache is outside fallback, so the fallback's answer is kept, and is served after the backend has recovered; put fallback first"))
	}
	if isOutside(layers, "retry", "validate") {
		problems = append(problems, errors.New(
			"validate is inside retry, so a bad argument is tried again and again, with waits; put validate first"))
	}
	return errors.Join(problems...)
}

// isOutside reports whether some layer of the kind outer is outside one of the kind inner.
func isOutside(layers []string, outer, inner string) bool {
	first := slices.Index(layers, outer)
	return first >= 0 && slices.Contains(layers[first:], inner)
}
