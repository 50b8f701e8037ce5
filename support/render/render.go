// Package render makes of any value a copy that is bounded, and holds no secret.
package render

import (
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"strconv"

	"github.com/decogen/decogen/support/floats"
	"github.com/decogen/decogen/support/masking"
)

// maxDepth is the most levels of nesting in one rendered argument or result.
const maxDepth = 6

// maxSize returns about the most bytes in one, which are those of 16 long texts. A low limit
// on a text does not lower it.
func maxSize(textLimit int) int { return 16 * max(textLimit, masking.MaxString) }

// Value renders value, which is called key. mask holds exceptions to what is secret.
// custom, if not nil, is asked first about each part that is no plain scalar.
func Value(k *masking.Secrets, key string, value any, mask masking.Mask, custom func(any) (slog.Value, bool)) slog.Value {
	r := renderer{Secrets: k, custom: custom, mask: mask, maxSize: maxSize(k.Limit())}
	return r.root(key, value)
}

// Compact is Value, but leaves out the fields of a struct that are nil.
func Compact(k *masking.Secrets, key string, value any, mask masking.Mask, custom func(any) (slog.Value, bool)) slog.Value {
	r := renderer{Secrets: k, custom: custom, mask: mask, maxSize: maxSize(k.Limit()), omitsNil: true}
	return r.root(key, value)
}

func (r *renderer) root(key string, value any) slog.Value {
	revealed := false
	if r.mask != nil {
		_, revealed = r.mask.Rule(key)
		r.hideText = r.mask["*"]
	}
	return r.value(reflect.ValueOf(value), nil, 0, revealed)
}

// A renderer renders one value.
type renderer struct {
	*masking.Secrets
	custom   func(any) (slog.Value, bool)
	mask     masking.Mask
	size     int                     // bytes so far
	maxSize  int                     // after which the rest is left out
	inError  bool                    // what is being rendered is what an error says of itself
	guarded  bool                    // a lock elsewhere may guard the maps here
	hideText bool                    // under Mask's "*"
	omitsNil bool                    // a field that is nil is left out
	spare    []slog.Attr             // allocated for the fields of structs that are still to come
	hops     int                     // entries of path in use
	path     [2 * maxDepth]reference // what is being rendered, to find cycles
}

type reference struct {
	address uintptr
	shape   *shape
}

// value renders v. s is the shape of its type, if that is at hand. If revealed,
// a secret name of v's type is overlooked.
func (r *renderer) value(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	r.size += 16
	if v.Kind() == reflect.Interface {
		v, s = v.Elem(), nil
	}
	if !v.IsValid() {
		return slog.AnyValue(nil)
	}
	if s == nil {
		s = shapeOf(v.Type())
	}
	switch {
	case s.secret && !revealed:
		return r.secret(v)
	case s.nilable && v.IsNil():
		return slog.AnyValue(nil)
	case r.custom != nil && !s.unasked && v.CanInterface():
		if value, ok := r.asked(v, depth); ok {
			return value
		}
	}
	switch s.class {
	case classScalar:
		return r.scalar(v)
	case classOpaque:
		return r.typeOf(v)
	case classBytes:
		return slog.StringValue(strconv.Itoa(v.Len()) + " bytes")
	case classPointer, classMap:
		return r.follow(v, s, depth, revealed)
	case classView:
		if value, ok := r.ask(v, s, depth); ok {
			return value
		}
	}
	return r.contents(v, s, depth, revealed)
}

func (r *renderer) secret(v reflect.Value) slog.Value {
	r.size += len(masking.Redacted)
	Learn(r.Secrets, v)
	return slog.StringValue(masking.Redacted)
}

func (r *renderer) typeOf(v reflect.Value) slog.Value {
	name := v.Type().String()
	r.size += len(name)
	return slog.StringValue(name[:min(len(name), masking.MaxString)])
}

func (r *renderer) scalar(v reflect.Value) slog.Value {
	switch kind := v.Kind(); {
	case kind == reflect.String && r.hideText:
		return r.secret(v)
	case kind == reflect.String:
		return slog.StringValue(r.string(v.String()))
	case kind == reflect.Bool:
		return slog.BoolValue(v.Bool())
	case v.CanInt():
		return slog.Int64Value(v.Int())
	case v.CanUint():
		return slog.Uint64Value(v.Uint())
	case kind == reflect.Float32:
		return floats.Of32(float32(v.Float()))
	case v.CanFloat():
		return floats.Of(v.Float())
	default:
		return slog.StringValue(fmt.Sprint(v.Complex()))
	}
}

func (r *renderer) string(s string) string {
	if r.inError {
		s = r.ErrorText(s, r.mask)
	} else {
		s = r.Text(s, r.mask)
	}
	r.size += len(s)
	return s
}

// follow renders what a pointer or map refers to, unless that is a cycle.
func (r *renderer) follow(v reflect.Value, s *shape, depth int, revealed bool) (value slog.Value) {
	here := reference{v.Pointer(), s}
	if slices.Contains(r.path[:r.hops], here) {
		return slog.StringValue("[cycle]")
	}
	if r.hops == len(r.path) {
		return slog.StringValue("[too deep]")
	}
	r.path[r.hops] = here
	r.hops++
	if s.class == classPointer {
		value = r.value(v.Elem(), s.elem.get(), depth, revealed)
	} else {
		value = r.contents(v, s, depth, revealed)
	}
	r.hops--
	return value
}

func (r *renderer) contents(v reflect.Value, s *shape, depth int, revealed bool) slog.Value {
	switch kind := v.Kind(); {
	case s.class == classView && s.fields == nil, kind == reflect.Map && r.guarded:
		return r.typeOf(v)
	case s.wrapper: // it stands for its one field, and is no level of its own
		if attrs := r.fields(v, s, depth); len(attrs) > 0 {
			return attrs[0].Value
		}
		return r.value(v.Field(s.fields[0].index[0]), nil, depth, false)
	case depth >= maxDepth:
		return slog.StringValue("[too deep]")
	case kind == reflect.Struct:
		return group(r.fields(v, s, depth+1))
	case kind == reflect.Map:
		return r.entries(v, s, depth+1, revealed)
	}
	return r.list(v, s, depth+1, revealed)
}

// usual reports whether no option or known secret bears on how a field is rendered.
func (r *renderer) usual() bool { return r.mask == nil && r.custom == nil && !r.Learning }

// reserve makes room for the fields of the structs that are to come, in one allocation.
func (r *renderer) reserve(fields int) {
	if len(r.spare) < fields {
		r.spare = make([]slog.Attr, fields)
	}
}

func (r *renderer) fields(v reflect.Value, s *shape, depth int) []slog.Attr {
	count := len(s.fields)
	if len(r.spare) < count {
		r.reserve(max(count, min(s.room, 4*masking.MaxItems)))
	}
	attrs, guarded := r.spare[:count:count], r.guarded
	r.spare, r.guarded = r.spare[count:], guarded || s.guarded
	usual, n := r.usual() && depth < maxDepth, 0
	for i := range s.fields {
		if r.size >= r.maxSize {
			attrs[n] = more(len(s.fields) - i)
			n++
			break
		}
		f := &s.fields[i]
		value, ok := f.in(v)
		if !ok || r.omitsNil && isNil(value) {
			continue
		}
		if f.oneof { // its wrapper's one field stands in its place
			value = reflect.Indirect(value.Elem())
			if value.Kind() != reflect.Struct || len(s.variant(value.Type()).fields) != 1 {
				continue
			}
			f = &s.variant(value.Type()).fields[0]
			value = value.Field(f.index[0])
		}
		attr, way := &attrs[n], wayLong
		if attr.Key = f.key; usual {
			way = f.way
		}
		switch r.size += 16 + len(f.key); way {
		case wayString:
			attr.Value = slog.StringValue(r.string(value.String()))
		case wayInt:
			attr.Value = slog.Int64Value(value.Int())
		case wayUint:
			attr.Value = slog.Uint64Value(value.Uint())
		case wayBool:
			attr.Value = slog.BoolValue(value.Bool())
		case waySecret:
			attr.Value = slog.StringValue(masking.Redacted)
		case wayStruct:
			attr.Value = group(r.fields(value, f.shape.get(), depth+1))
		default:
			r.size -= 16 + len(f.key)
			attr.Value = r.member(&f.label, value, f.shape.get(), depth)
		}
		n++
	}
	if r.guarded = guarded; s.pair {
		r.pair(attrs[:n])
	}
	return attrs[:n]
}

// member renders a field or map entry.
func (r *renderer) member(l *label, v reflect.Value, s *shape, depth int) slog.Value {
	r.size += len(l.key)
	if r.mask == nil {
		if l.least != masking.FormNone && formOf(v) >= l.least {
			return r.secret(v)
		}
		return r.value(v, s, depth, false)
	}
	redacted, revealed := r.mask.Rule(l.key, l.name)
	if redacted || !revealed && l.least != masking.FormNone && formOf(v) >= l.least {
		return r.secret(v)
	}
	hideText := r.hideText
	r.hideText = r.mask["*"] && !revealed && !masking.Identifies(l.name, "key")
	value := r.value(v, s, depth, revealed)
	r.hideText = hideText
	return value
}

func (r *renderer) full(items int) bool { return items >= masking.MaxItems || r.size >= r.maxSize }

func more(n int) slog.Attr { return slog.String("...", "["+strconv.Itoa(n)+" more]") }

func group(attrs []slog.Attr) slog.Value {
	if len(attrs) == 0 {
		return slog.AnyValue(object(nil))
	}
	return slog.GroupValue(attrs...)
}

func formOfRendered(value slog.Value) masking.Form {
	switch value.Kind() {
	case slog.KindString:
		return masking.FormText
	case slog.KindBool, slog.KindTime, slog.KindDuration:
		return masking.FormFlag
	case slog.KindInt64, slog.KindUint64, slog.KindFloat64:
		return masking.FormNumber
	}
	return masking.FormOther
}
