package hooks

import (
	"reflect"
	"strings"

	"github.com/decogen/decogen/support/deco"
)

// Generated options such as StoreWithHooks have each field of deco.Hooks as one of their own, so
// that a literal can set it beside the typed hooks. The functions here, which only Wrap calls, go
// by the names of those fields. So deco.Hooks can gain a hook that older options lack.

// Open returns the general hooks among generated options, or nil if none is set. It may put
// hooks of its own into options.
func Open[Options any](options *Options) *General {
	var general deco.Hooks
	from, to := reflect.ValueOf(options).Elem(), reflect.ValueOf(&general).Elem()
	if !from.FieldByName("Exit").IsNil() {
		noticeTypedRefusals(from)
	}
	copyGeneral(to, from)
	if to.IsZero() {
		return nil
	}
	return newGeneral(general)
}

// As returns generated options that have the hooks of layer.
func As[Options any](layer deco.Hooks) (options Options) {
	copyGeneral(reflect.ValueOf(&options).Elem(), reflect.ValueOf(layer))
	return options
}

// copyGeneral copies each general hook that both structs have.
func copyGeneral(to, from reflect.Value) {
	general := reflect.TypeFor[deco.Hooks]()
	for i := range general.NumField() {
		name := general.Field(i).Name
		if field, hook := to.FieldByName(name), from.FieldByName(name); field.IsValid() && hook.IsValid() {
			field.Set(hook)
		}
	}
}

// TypedArounds returns options with no hook set but the methods' own Around hooks, which are
// what the general one wraps.
func TypedArounds[Options any](options Options) Options {
	v := reflect.ValueOf(&options).Elem()
	for i := range v.NumField() {
		if !isTypedAround(v.Type().Field(i)) {
			v.Field(i).SetZero()
		}
	}
	return options
}

func isTypedAround(option reflect.StructField) bool {
	return strings.HasPrefix(option.Name, "Around") && option.Name != "Around"
}
