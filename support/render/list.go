package render

import (
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/masking"
)

// list renders a slice or array. An item that follows a secret name is masked,
// as in alternating keys and values, or the arguments of a command.
func (r *renderer) list(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	elem, count := s.elem.get(), v.Len()
	items, nested, name := make([]any, 0, min(count, masking.MaxItems+1)), false, ""
	var stored reflect.Value
	row := rowOf(elem)
	if row != nil {
		stored = reflect.MakeSlice(row.slice, min(count, masking.MaxItems), min(count, masking.MaxItems))
		r.reserve(len(row.columns))
	}
	for i := range count {
		if r.full(i) {
			items = append(items, more(count-i).Value.String())
			break
		}
		item, spare := v.Index(i), r.spare
		if name != "" && masksBeside(name, formOf(item), r.mask) {
			items, name = append(items, r.secret(item).String()), ""
			continue
		}
		value := r.value(item, elem, depth, revealed)
		kind := value.Kind()
		if name = ""; kind == slog.KindString && i+1 < count && masking.IsName(value.String()) {
			name = value.String()
		}
		if row != nil && kind == slog.KindGroup {
			to := stored.Index(i)
			if fits, flat := row.store(to, value.Group()); fits {
				if items, nested = append(items, to.Addr().Interface()), true; flat {
					r.spare = spare
				}
				continue
			}
		}
		items = append(items, itemOf(value))
		nested = nested || isNested(items[i])
	}
	if nested {
		return slog.AnyValue(objects(items))
	}
	return slog.AnyValue(items)
}

func isNested(item any) bool {
	switch item.(type) {
	case object, objects:
		return true
	}
	return false
}
