package support

import (
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// decogenRenderer renders one value.
type decogenRenderer struct {
	mask decogenMask
	size int                                   // bytes so far
	path [2 * decogenMaxDepth]decogenReference // what is being rendered, to find cycles
	hops int                                   // entries of path in use
}

type decogenReference struct {
	address uintptr
	shape   *decogenShape
}

// render renders v. If revealed, a secret name of v's type is overlooked.
func (r *decogenRenderer) render(v reflect.Value, depth int, revealed bool) slog.Value {
	r.size += 16
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if !v.IsValid() {
		return slog.AnyValue(nil)
	}
	shape := decogenShapeOf(v.Type())
	switch {
	case shape.secret && !revealed:
		return slog.StringValue(decogenRedacted)
	case shape.nilable && v.IsNil():
		return slog.AnyValue(nil)
	}
	switch shape.class {
	case decogenClassScalar:
		return r.scalar(v)
	case decogenClassOpaque:
		return r.text(v.Type().String())
	case decogenClassBytes:
		return slog.StringValue(strconv.Itoa(v.Len()) + " bytes")
	case decogenClassPointer, decogenClassMap:
		return r.follow(v, shape, depth, revealed)
	case decogenClassStruct, decogenClassList:
		return r.contents(v, shape, depth, revealed)
	default:
		return r.ask(v, shape.class, depth)
	}
}

func (r *decogenRenderer) scalar(v reflect.Value) slog.Value {
	switch {
	case v.Kind() == reflect.String:
		return r.text(v.String())
	case v.Kind() == reflect.Bool:
		return slog.BoolValue(v.Bool())
	case v.CanInt():
		return slog.Int64Value(v.Int())
	case v.CanUint():
		return slog.Uint64Value(v.Uint())
	case v.Kind() == reflect.Float32:
		return decogenFloat32("", float32(v.Float())).Value
	case v.CanFloat():
		return decogenFloat("", v.Float()).Value
	default:
		return slog.StringValue(fmt.Sprint(v.Complex()))
	}
}

func (r *decogenRenderer) text(s string) slog.Value {
	s = decogenText(s)
	r.size += len(s)
	return slog.StringValue(s)
}

// follow renders what a pointer or map refers to, unless that is a cycle.
func (r *decogenRenderer) follow(v reflect.Value, shape *decogenShape, depth int, revealed bool) (value slog.Value) {
	here := decogenReference{v.Pointer(), shape}
	if slices.Contains(r.path[:r.hops], here) {
		return slog.StringValue("[cycle]")
	}
	if r.hops == len(r.path) {
		return slog.StringValue("[too deep]")
	}
	r.path[r.hops] = here
	r.hops++
	if shape.class == decogenClassPointer {
		value = r.render(v.Elem(), depth, revealed)
	} else {
		value = r.contents(v, shape, depth, revealed)
	}
	r.hops--
	return value
}

func (r *decogenRenderer) contents(v reflect.Value, shape *decogenShape, depth int, revealed bool) slog.Value {
	switch {
	case depth >= decogenMaxDepth:
		return slog.StringValue("[too deep]")
	case shape.class == decogenClassStruct:
		return r.fields(v, shape.fields, depth+1)
	case shape.class == decogenClassMap:
		return r.entries(v, depth+1, revealed)
	}
	items := []any{}
	for i := 0; i < v.Len(); i++ {
		if r.full(i) {
			items = append(items, decogenMore(v.Len()-i).Value.String())
			break
		}
		items = append(items, decogenPlain(r.render(v.Index(i), depth+1, revealed)))
	}
	return slog.AnyValue(items)
}

func (r *decogenRenderer) fields(v reflect.Value, fields []decogenField, depth int) slog.Value {
	attrs := make([]slog.Attr, 0, len(fields))
	for i := range fields {
		if r.size >= decogenMaxSize {
			attrs = append(attrs, decogenMore(len(fields)-i))
			break
		}
		field := &fields[i]
		if value, err := v.FieldByIndexErr(field.index); err == nil { // else behind a nil embedded pointer
			attrs = append(attrs, r.member(field.key, field.name, field.secret, value, depth))
		}
	}
	return decogenObject(attrs)
}

func (r *decogenRenderer) entries(v reflect.Value, depth int, revealed bool) slog.Value {
	var attrs []slog.Attr
	for entry := v.MapRange(); entry.Next() && !r.full(len(attrs)); {
		key := fmt.Sprint(decogenPlain(r.render(entry.Key(), depth, revealed)))
		attrs = append(attrs, r.member(key, key, decogenSecretName(key), entry.Value(), depth))
	}
	slices.SortFunc(attrs, func(a, b slog.Attr) int { return strings.Compare(a.Key, b.Key) })
	if rest := v.Len() - len(attrs); rest > 0 {
		attrs = append(attrs, decogenMore(rest))
	}
	return decogenObject(attrs)
}

// member renders a field or map entry, which a mask may name by key or name.
func (r *decogenRenderer) member(key, name string, secret bool, v reflect.Value, depth int) slog.Attr {
	r.size += len(key)
	if key == "" {
		key = `""` // handlers drop or inline an empty key
	}
	redacted, revealed := r.mask.rule(key, name)
	if redacted || secret && !revealed {
		r.size += len(decogenRedacted)
		return decogenSecret(key)
	}
	return slog.Attr{Key: key, Value: r.render(v, depth, revealed)}
}

func (r *decogenRenderer) full(items int) bool {
	return items >= decogenMaxItems || r.size >= decogenMaxSize
}

func decogenMore(n int) slog.Attr {
	return slog.String("...", "["+strconv.Itoa(n)+" more]")
}

func decogenObject(attrs []slog.Attr) slog.Value {
	if len(attrs) == 0 {
		return slog.AnyValue(map[string]any{}) // handlers drop an empty group
	}
	return slog.GroupValue(attrs...)
}

// decogenPlain converts a value for use in a list, where slog has no groups.
func decogenPlain(value slog.Value) any {
	if value.Kind() != slog.KindGroup {
		return value.Any()
	}
	object := make(map[string]any, len(value.Group()))
	for _, attr := range value.Group() {
		object[attr.Key] = decogenPlain(attr.Value)
	}
	return object
}
