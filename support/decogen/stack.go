package decogen

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/decogen/decogen/support/deco"
)

// NoLayer returns the text of the panic for a layer of a stack that the decorators of target cannot
// apply. A layer is never skipped in silence, since it may hold a permission check.
func NoLayer(target string, layer deco.Layer) string {
	t := reflect.TypeOf(layer)
	if kind := kindOfLayer(t); kind != "" {
		return fmt.Sprintf("the stack for %s has a %v, but decogen has generated no %s decorator for it; "+
			"add --with %[3]s to its directive, beside the kinds that it has", target, t, kind)
	}
	if t.Kind() == reflect.Pointer && kindOfLayer(t.Elem()) != "" {
		return fmt.Sprintf("the stack for %s has a %v; a layer is a value, so leave out the &", target, t)
	}
	return fmt.Sprintf("the stack for %s has a %v, which is not a layer that decogen knows; "+
		"put a decorator of your own between two stacks with the generated Chain function", target, t)
}

// kindOfLayer returns the kind whose layer is t, or "".
func kindOfLayer(t reflect.Type) string {
	if t.PkgPath() == reflect.TypeFor[deco.Stack]().PkgPath() {
		return strings.ToLower(t.Name())
	}
	return map[string]string{"decootel.Layer": "otel", "decoprom.Layer": "prometheus"}[t.String()]
}
