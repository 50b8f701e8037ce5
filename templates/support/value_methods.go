package support

import (
	"encoding"
	"fmt"
	"log/slog"
	"net/url"
	"reflect"
	"time"
)

// ask renders a value through its own methods, and survives their panics.
func (r *decogenRenderer) ask(v reflect.Value, class decogenClass, depth int) (value slog.Value) {
	defer func() {
		if recover() != nil {
			value = slog.StringValue("[" + v.Type().String() + " panicked]")
		}
	}()
	if decogenEmbedsDecorated(v, decogenMaxDepth) {
		return r.text(v.Type().String())
	}
	if !v.CanAddr() { // the method may have a pointer receiver
		addressable := reflect.New(v.Type()).Elem()
		addressable.Set(v)
		v = addressable
	}
	self := v.Addr().Interface()
	switch class {
	case decogenClassValuer:
		return r.logValue(self.(slog.LogValuer).LogValue(), depth)
	case decogenClassError:
		return r.text(self.(error).Error())
	}
	switch self := self.(type) {
	case *time.Time:
		if year := self.Year(); year < 0 || year > 9999 { // not valid in JSON
			return r.text(self.String())
		}
		return slog.TimeValue(*self)
	case *time.Duration:
		return slog.DurationValue(*self)
	case *slog.Value:
		return r.logValue(*self, depth)
	case *slog.Attr:
		return r.logValue(slog.GroupValue(*self), depth)
	case *url.Userinfo:
		return r.text(self.Username())
	case encoding.TextMarshaler:
		if text, err := self.MarshalText(); err == nil {
			return r.text(string(text))
		}
	}
	if stringer, ok := self.(fmt.Stringer); ok {
		return r.text(stringer.String())
	}
	return r.text(v.Type().String())
}

// decogenEmbedsDecorated reports whether the methods of v may be those of a
// decorated value, which would log again or wait for a lock that is held.
func decogenEmbedsDecorated(v reflect.Value, depth int) bool {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if v = reflect.Indirect(v); v.Kind() != reflect.Struct || depth == 0 {
		return false
	}
	for i := 0; i < v.NumField(); i++ {
		if v.Type().Field(i).Anonymous && decogenEmbedsDecorated(v.Field(i), depth-1) {
			return true
		}
	}
	return decogenShapeOf(v.Type()).decorated
}

// logValue holds what a type says of itself to the same rules and limits.
func (r *decogenRenderer) logValue(value slog.Value, depth int) slog.Value {
	if depth > decogenMaxDepth {
		return slog.StringValue("[too deep]")
	}
	switch value.Kind() {
	case slog.KindGroup:
	case slog.KindAny, slog.KindLogValuer:
		return r.render(reflect.ValueOf(value.Any()), depth+1, false)
	default:
		return r.render(reflect.ValueOf(value.Any()), depth, false)
	}
	var attrs []slog.Attr
	for i, attr := range value.Group() {
		if r.full(i) {
			attrs = append(attrs, decogenMore(len(value.Group())-i))
			break
		}
		attrs = append(attrs, r.member(attr.Key, attr.Key, decogenSecretName(attr.Key), reflect.ValueOf(attr.Value), depth+1))
	}
	return decogenObject(attrs)
}
