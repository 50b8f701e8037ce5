package decogen

import (
	"log/slog"
	"reflect"
	"strings"
)

// list renders a slice or array. An item that follows a secret name is masked,
// as in alternating keys and values, or the arguments of a command.
func (r *renderer) list(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	elem := s.elem.get()
	if twin := r.twinOf(elem, depth); twin != nil {
		return slog.AnyValue(r.twins(v, twin, depth))
	}
	items, nested, name := make([]any, 0, min(v.Len(), maxItems+1)), false, ""
	for i := range v.Len() {
		if r.full(i) {
			items = append(items, more(v.Len()-i).Value.String())
			break
		}
		item := v.Index(i)
		if name != "" && r.masksBeside(name, formOf(item)) {
			items, name = append(items, r.secret(item).String()), ""
			continue
		}
		value := r.value(item, elem, depth, revealed)
		if name = ""; value.Kind() == slog.KindString && i+1 < v.Len() && isName(value.String()) {
			name = value.String()
		}
		items = append(items, itemOf(value))
		nested = nested || is[object](items[i]) || is[objects](items[i])
	}
	if nested {
		return slog.AnyValue(objects(items))
	}
	return slog.AnyValue(items)
}

func isName(text string) bool {
	s := scanner{text: text}
	return len(text) <= 64 && s.skip(0, inWord) == len(text)
}

// itemOf converts a value for use in a list, where slog has no groups.
func itemOf(value slog.Value) any {
	if value.Kind() == slog.KindGroup {
		return object(value.Group())
	}
	return value.Any()
}

// membersOf returns the members of a rendered group, object or twin.
func membersOf(item any) (attrs []slog.Attr, ok bool) {
	switch item := item.(type) {
	case []slog.Attr:
		return item, true
	case object:
		return item, true
	}
	v := reflect.Indirect(reflect.ValueOf(item))
	if v.Kind() != reflect.Struct || v.Type().Name() != "" { // no other unnamed struct is ever rendered
		return nil, false
	}
	for i := range v.NumField() {
		key, _, omit := strings.Cut(v.Type().Field(i).Tag.Get("json"), ",")
		if field := v.Field(i); !omit || !field.IsZero() {
			attrs = append(attrs, slog.Any(key, field.Interface()))
		}
	}
	return attrs, true
}

// itemsOf returns the items of a rendered list.
func itemsOf(value any) ([]any, bool) {
	if items, ok := value.(objects); ok {
		return items, true
	}
	items, ok := value.([]any)
	return items, ok
}
