package render

import (
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/masking"
)

// list renders a slice or array. An item that follows a secret name is masked,
// as in alternating keys and values, or the arguments of a command.
func (r *renderer) list(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	elem := s.elem.get()
	items, nested, name := make([]any, 0, min(v.Len(), masking.MaxItems+1)), false, ""
	for i := range v.Len() {
		if r.full(i) {
			items = append(items, more(v.Len()-i).Value.String())
			break
		}
		item := v.Index(i)
		if name != "" && masksBeside(name, formOf(item), r.mask) {
			items, name = append(items, r.secret(item).String()), ""
			continue
		}
		value := r.value(item, elem, depth, revealed)
		if name = ""; value.Kind() == slog.KindString && i+1 < v.Len() && masking.IsName(value.String()) {
			name = value.String()
		}
		items = append(items, itemOf(value))
		nested = nested || isNested(items[i])
	}
	if nested {
		return slog.AnyValue(objects(items))
	}
	return slog.AnyValue(items)
}

// itemOf converts a value for use in a list, where slog has no groups.
func itemOf(value slog.Value) any {
	if value.Kind() == slog.KindGroup {
		return object(value.Group())
	}
	return value.Any()
}

func isNested(item any) bool {
	switch item.(type) {
	case object, objects:
		return true
	}
	return false
}
