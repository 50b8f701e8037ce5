package decogen

import (
	"log/slog"
	"reflect"
	"strconv"
	"strings"
)

// list renders a slice or array. An item that follows a secret name is masked,
// as in alternating keys and values, or the arguments of a command.
func (r *renderer) list(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	elem := s.elem.get()
	if twin := elem.twinType(); twin != nil && r.mask == nil && r.render == nil && !r.learning && depth < maxDepth {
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

// A twin is a struct type that holds the rendered fields of another. A JSON
// handler encodes one much faster than it checks the JSON of an object.
type twin struct {
	typ   reflect.Type
	slice reflect.Type
	of    *shape
}

// twinType returns the twin of a struct, or of a pointer to one, or nil.
func (s *shape) twinType() *twin {
	if s != nil && s.class == classPointer && !s.secret {
		s = s.elem.get()
	}
	if s == nil || s.class != classStruct || s.secret {
		return nil
	}
	return s.twin()
}

func newTwin(s *shape) *twin {
	var fields []reflect.StructField
	keys := map[string]bool{}
	for i := range s.fields {
		f := &s.fields[i]
		if f.oneof || len(f.index) > 1 || keys[f.key] || !isName(f.key) || f.key == "-" {
			return nil
		}
		keys[f.key] = true
		typ, tag := reflect.TypeFor[any](), f.key
		if f.omit != nil {
			tag += ",omitempty"
		}
		if f.copied() {
			typ = f.shape.typ
		}
		fields = append(fields, reflect.StructField{Name: "F" + strconv.Itoa(i), Type: typ, Tag: reflect.StructTag(`json:"` + tag + `"`)})
	}
	if s.pair || s.wrapper || s.guarded || len(fields) == 0 || len(fields) > 2*maxItems {
		return nil
	}
	typ := reflect.StructOf(fields)
	return &twin{typ, reflect.SliceOf(typ), s}
}

// copied reports whether a twin has the field with its own type.
func (f *field) copied() bool {
	kind := f.shape.typ.Kind()
	return f.plain && (kind < reflect.Float32 || kind == reflect.String)
}

// twins renders a list of structs, or of pointers to them.
func (r *renderer) twins(v reflect.Value, t *twin, depth int) objects {
	count := min(v.Len(), maxItems)
	copies, items := reflect.MakeSlice(t.slice, count, count), make(objects, 0, count+1)
	for i := range v.Len() {
		if r.full(i) {
			return append(items, more(v.Len()-i).Value.String())
		}
		from, to := reflect.Indirect(v.Index(i)), copies.Index(i)
		if !from.IsValid() {
			items = append(items, nil)
			continue
		}
		for j := range t.of.fields {
			r.copyField(&t.of.fields[j], from, to.Field(j), depth+1)
		}
		items = append(items, to.Addr().Interface())
	}
	return items
}

var redactedItem any = redacted

func (r *renderer) copyField(f *field, from, to reflect.Value, depth int) {
	value, ok := f.in(from)
	r.size += 4 + len(f.key)
	switch kind := to.Kind(); {
	case !ok:
	case kind == reflect.String:
		to.SetString(r.string(value.String()))
	case kind == reflect.Bool:
		to.SetBool(value.Bool())
	case to.CanInt():
		to.SetInt(value.Int())
	case to.CanUint():
		to.SetUint(value.Uint())
	case value.Kind() == reflect.String && f.least != formNone:
		r.size += len(redacted)
		*to.Addr().Interface().(*any) = redactedItem
	case r.size >= maxSize:
		*to.Addr().Interface().(*any) = "..."
	default:
		*to.Addr().Interface().(*any) = itemOf(r.member(&f.label, value, f.shape.get(), depth))
	}
}

// membersOf returns the members of a rendered group, object or twin.
func membersOf(item any) (attrs []slog.Attr, ok bool) {
	switch item := item.(type) {
	case []slog.Attr:
		return item, true
	case object:
		return item, true
	}
	v := reflect.ValueOf(item)
	if v.Kind() != reflect.Pointer { // nothing else that is rendered is one
		return nil, false
	}
	for i := range v.Elem().NumField() {
		key, _, omit := strings.Cut(v.Elem().Type().Field(i).Tag.Get("json"), ",")
		if field := v.Elem().Field(i); !omit || !field.IsZero() {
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
