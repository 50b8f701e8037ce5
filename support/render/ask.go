package render

import (
	"log/slog"
	"reflect"
	"strconv"
	"time"

	"github.com/decogen/decogen/support/floats"
	"github.com/decogen/decogen/support/masking"
)

// ask renders v through its view, and survives a panic. It may decline.
func (r *renderer) ask(v reflect.Value, s *shape, depth int) (value slog.Value, ok bool) {
	defer r.survive(v.Type(), r.hops, &value, &ok)
	if v.Kind() == reflect.Struct && embedsDecorated(v, maxDepth) {
		return r.typeOf(v), true
	}
	heavy := max(r.Limit(), masking.MaxString) // under a low limit, an ID still has a text to cut
	if !s.view.light || weight(v, maxDepth, heavy) <= heavy {
		if !v.CanAddr() || s.view.light && v.Kind() == reflect.Struct { // some cache their text
			copied := reflect.New(v.Type()).Elem()
			copied.Set(v)
			v = copied
		}
		if s.view.message {
			return r.message(v.Addr().MethodByName("ProtoReflect").Call(nil)[0], depth), true
		}
		if value, ok = s.view.show(v.Addr().Interface(), r.Limit()); ok {
			hideText, inError := r.hideText, r.inError
			r.hideText, r.inError = hideText && s.form != masking.FormFlag, inError || s.failure
			value = r.said(value, depth)
			r.hideText, r.inError = hideText, inError
			return value, true
		}
	}
	if kind := v.Kind(); kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8 {
		return slog.StringValue(strconv.Itoa(v.Len()) + " bytes"), true
	}
	return value, false
}

// asked renders v as the Render option has it, if it does.
func (r *renderer) asked(v reflect.Value, depth int) (value slog.Value, ok bool) {
	defer r.survive(v.Type(), r.hops, &value, &ok)
	if value, ok = r.custom(v.Interface()); ok {
		inError := r.inError
		r.inError = inError || v.Type().Implements(reflect.TypeFor[error]())
		value = r.said(value, depth)
		r.inError = inError
	}
	return value, ok
}

// survive, when deferred, puts word of a panic in place of a value of type t.
func (r *renderer) survive(t reflect.Type, hops int, value *slog.Value, ok *bool) {
	if recover() != nil {
		r.hops, *value, *ok = hops, slog.StringValue("["+t.String()+" panicked]"), true
	}
}

// weight returns about how many bytes v holds, or more than most if it
// holds more. It takes no longer for a large value.
func weight(v reflect.Value, depth, most int) (total int) {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return v.Len()
	case !v.IsValid() || v.Type() == reflect.TypeFor[time.Time]():
		return 1
	case depth == 0:
		return most + 1
	case kind == reflect.Pointer:
		return weight(v.Elem(), depth-1, most)
	case kind == reflect.Struct:
		for i := 0; i < v.NumField() && total <= most; i++ {
			total += weight(v.Field(i), depth-1, most)
		}
		return total
	case kind != reflect.Slice && kind != reflect.Array:
		return int(v.Type().Size())
	case v.Type().Elem().Kind() <= reflect.Complex128:
		return v.Len() * int(v.Type().Elem().Size())
	}
	for i := 0; i < v.Len() && total <= most; i++ {
		total += 1 + weight(v.Index(i), depth-1, most)
	}
	return total
}

// embedsDecorated reports whether the methods of v may be those of a decorated
// value, which would log again or wait for a lock that is held.
func embedsDecorated(v reflect.Value, depth int) bool {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v = reflect.Indirect(v); v.Kind() != reflect.Struct || depth == 0 {
		return false
	}
	s := shapeOf(v.Type())
	for _, i := range s.embedded {
		if embedsDecorated(v.Field(i), depth-1) {
			return true
		}
	}
	return s.decorated
}

// said holds what a type says of itself to the same rules and limits.
func (r *renderer) said(value slog.Value, depth int) slog.Value {
	switch value.Kind() {
	case slog.KindString:
		if r.hideText {
			r.Learn(value.String())
			return slog.StringValue(masking.Redacted)
		}
		return slog.StringValue(r.string(value.String()))
	case slog.KindTime:
		if year := value.Time().Year(); year < 0 || year > 9999 { // not valid in JSON
			return slog.StringValue(value.Time().String())
		}
		return value
	case slog.KindFloat64:
		return floats.Of(value.Float64())
	case slog.KindBool, slog.KindInt64, slog.KindUint64, slog.KindDuration:
		return value
	}
	if depth > maxDepth {
		return slog.StringValue("[too deep]")
	}
	if value.Kind() != slog.KindGroup {
		return r.value(reflect.ValueOf(value.Any()), nil, depth+1, false)
	}
	var attrs []slog.Attr
	for i, attr := range value.Group() {
		if r.full(i) {
			attrs = append(attrs, more(len(value.Group())-i))
			break
		}
		member := reflect.ValueOf(attr.Value)
		if attr.Value.Kind() != slog.KindGroup {
			member = reflect.ValueOf(attr.Value.Any())
		}
		attrs = append(attrs, r.entry(r.Text(attr.Key, nil), false, member, nil, depth+1))
	}
	r.pair(attrs)
	return group(attrs)
}
