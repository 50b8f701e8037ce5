package decogen

import "fmt"

// Chain wraps base in decorators, of which the first is outermost. It skips a nil one.
func Chain[T any](base T, decorators []func(T) T) T {
	for i := len(decorators) - 1; i >= 0; i-- {
		if decorators[i] != nil {
			base = decorators[i](base)
		}
	}
	return base
}

// Layers returns the kind of each decorator from top down, and then the type of their base.
// unwrap returns the layer below another, or nil.
func Layers[T any](top T, unwrap func(T) T) (names []string) {
	for layer := top; any(layer) != nil; layer = unwrap(layer) {
		if decorator, ok := any(layer).(interface{ DecogenKind() string }); ok {
			names = append(names, decorator.DecogenKind())
		} else {
			names = append(names, fmt.Sprintf("%T", layer))
		}
	}
	return names
}
