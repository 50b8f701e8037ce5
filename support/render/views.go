package render

import (
	"bytes"
	"database/sql/driver"
	"encoding"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"net/url"
	"reflect"
	"time"

	"github.com/decogen/decogen/support/live"
	"github.com/decogen/decogen/support/masking"
)

// A view shows a value through its own methods.
type view struct {
	// show is given a pointer to the value, and the limit on a text. Its result is held
	// to the same rules and limits as any other. It may decline.
	show     func(self any, limit int) (slog.Value, bool)
	light    bool // ask only a small value, since the cost grows with it, and only a copy
	orFields bool // if it declines, show the struct's fields
	probed   bool // the type may hide itself by another method
	message  bool // go through protobuf's reflection
}

// by returns the view that calls show.
func by[I any](show func(self I) slog.Value) view {
	return view{show: func(self any, _ int) (slog.Value, bool) { return show(self.(I)), true }}
}

// viewOf returns the first view that fits t. Its show is nil if none does.
func viewOf(t reflect.Type) view {
	if v, ok := standardView(t); ok {
		return v
	}
	switch kind := t.Kind(); {
	case kind == reflect.Pointer || kind == reflect.Interface:
	case live.Has[slog.LogValuer](t):
		return by(slog.LogValuer.LogValue)
	case live.Has[error](t):
		return by(func(err error) slog.Value { return slog.StringValue(err.Error()) })
	case live.Has[fs.FileInfo](t) && !live.InUse(t):
		return by(func(f fs.FileInfo) slog.Value {
			return slog.GroupValue(slog.String("Name", f.Name()), slog.Int64("Size", f.Size()), slog.String("Mode", f.Mode().String()))
		})
	case live.Has[fs.DirEntry](t) && !live.InUse(t):
		return by(func(f fs.DirEntry) slog.Value {
			return slog.GroupValue(slog.String("Name", f.Name()), slog.Bool("IsDir", f.IsDir()))
		})
	case isResult(t):
		return view{show: showResult}
	case live.InUse(t) || live.Has[io.Closer](t):
	case live.Has[interface{ AsTime() time.Time }](t) && isMessage(t):
		return by(func(m interface{ AsTime() time.Time }) slog.Value { return slog.TimeValue(m.AsTime()) })
	case live.Has[interface{ AsDuration() time.Duration }](t) && isMessage(t):
		return by(func(m interface{ AsDuration() time.Duration }) slog.Value { return slog.DurationValue(m.AsDuration()) })
	case isMessage(t):
		return messageView(t)
	case t.Name() == "NullValue" && kind == reflect.Int32:
		return by(func(any) slog.Value { return slog.AnyValue(nil) })
	case declares[interface{ Redacted() string }](t):
		v := by(func(r interface{ Redacted() string }) slog.Value { return slog.StringValue(r.Redacted()) })
		v.light = kind != reflect.Struct
		return v
	case reflect.New(t).MethodByName("Redacted").IsValid() && !live.Has[interface{ Redacted() bool }](t):
		return by(func(any) slog.Value { return slog.StringValue(masking.Redacted) })
	case live.Has[status](t) && reflect.New(t).MethodByName("Code").IsValid():
		return by(showStatus)
	case kind == reflect.Struct && exports(t):
		return scalarView(t)
	case isInert(t) && (live.Has[encoding.TextMarshaler](t) || live.Has[fmt.Stringer](t)):
		return view{show: showText, light: true, probed: kind != reflect.Struct}
	}
	return view{}
}

func standardView(t reflect.Type) (view, bool) {
	switch t {
	case reflect.TypeFor[time.Time]():
		return by(func(t *time.Time) slog.Value { return slog.TimeValue(*t) }), true
	case reflect.TypeFor[time.Duration]():
		return by(func(d *time.Duration) slog.Value { return slog.DurationValue(*d) }), true
	case reflect.TypeFor[slog.Value]():
		return by(func(v *slog.Value) slog.Value { return *v }), true
	case reflect.TypeFor[slog.Attr]():
		return by(func(a *slog.Attr) slog.Value { return slog.GroupValue(*a) }), true
	case reflect.TypeFor[url.URL]():
		return view{show: showURL}, true
	case reflect.TypeFor[url.Userinfo]():
		return by(func(u *url.Userinfo) slog.Value {
			if password, _ := u.Password(); masking.IsTokenUser(u.Username(), password) {
				return slog.StringValue(masking.Redacted)
			}
			return slog.StringValue(u.Username())
		}), true
	case reflect.TypeFor[json.Number]():
		return by(showNumber), true
	case reflect.TypeFor[json.RawMessage]():
		return view{show: func(self any, limit int) (slog.Value, bool) { return showJSON(*self.(*json.RawMessage), limit) }}, true
	}
	return view{}, false
}

// scalarView returns the view of a struct with exported fields, if it is a scalar
// in a struct's clothing.
func scalarView(t reflect.Type) view {
	var exported []reflect.StructField
	for i := range t.NumField() {
		if t.Field(i).IsExported() || t.Field(i).Anonymous {
			exported = append(exported, t.Field(i))
		}
	}
	valid, nullable := t.FieldByName("Valid")
	wraps := len(exported) == 1 && exported[0].Anonymous
	v := view{light: true, orFields: true, probed: true}
	switch {
	case !isInert(t) && (!nullable || len(exported) > 3):
	case nullable && valid.Type.Kind() == reflect.Bool && live.Has[driver.Valuer](t) && (len(valid.Index) == 1 || wraps):
		v.show = func(self any, _ int) (slog.Value, bool) {
			value, err := self.(driver.Valuer).Value()
			return slog.AnyValue(value), err == nil
		}
	case !isInert(t):
	case wraps && exported[0].Type == reflect.TypeFor[time.Time]():
		v.show = func(self any, _ int) (slog.Value, bool) {
			return slog.AnyValue(reflect.ValueOf(self).Elem().FieldByIndex(exported[0].Index).Interface()), true
		}
	case declares[json.Marshaler](t):
		v.show = func(self any, limit int) (slog.Value, bool) {
			data, err := self.(json.Marshaler).MarshalJSON()
			if err != nil || bytes.ContainsAny(data[:min(len(data), 1)], "{[") {
				return slog.Value{}, false
			}
			return showJSON(data, limit)
		}
	case declares[encoding.TextMarshaler](t), live.Has[interface {
		Network() string
		fmt.Stringer
	}](t):
		v.show = showText
	}
	if v.show == nil {
		return view{}
	}
	return v
}

// showURL shows a URL, of which it formats no more than the search for secrets will read.
func showURL(self any, limit int) (slog.Value, bool) {
	short := *self.(*url.URL)
	for _, part := range []*string{&short.Opaque, &short.Path, &short.RawPath, &short.RawQuery, &short.Fragment, &short.RawFragment} {
		*part = (*part)[:min(len(*part), limit+masking.Lookahead)]
	}
	return slog.StringValue(short.String()), true
}

func showText(self any, _ int) (slog.Value, bool) {
	if marshaler, ok := self.(encoding.TextMarshaler); ok {
		if text, err := marshaler.MarshalText(); err == nil {
			return slog.StringValue(string(text)), true
		}
	}
	if stringer, ok := self.(fmt.Stringer); ok {
		return slog.StringValue(stringer.String()), true
	}
	return slog.Value{}, false
}

func showNumber(n *json.Number) slog.Value {
	if whole, err := n.Int64(); err == nil {
		return slog.Int64Value(whole)
	}
	if f, err := n.Float64(); err == nil && len(*n) <= 17 {
		return slog.Float64Value(f)
	}
	return slog.StringValue(n.String())
}

// showJSON parses data, unless it is too long to be shown anyway.
func showJSON(data []byte, limit int) (slog.Value, bool) {
	if len(data) > maxSize(limit) {
		return slog.Value{}, false
	}
	var tree any
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(&tree)
	return slog.AnyValue(tree), err == nil
}

// status is what gRPC's has, beside a Code method.
type status interface {
	Message() string
	Details() []any
	Err() error
}

func showStatus(s status) slog.Value {
	return slog.GroupValue(slog.Any("code", reflect.ValueOf(s).MethodByName("Code").Call(nil)[0].Interface()), slog.String("message", s.Message()))
}

// isInert reports whether t's own text can be trusted: it holds nothing secret or
// shared, and is no list of structs, which have fields to show instead.
func isInert(t reflect.Type) bool {
	seen := map[reflect.Type]bool{}
	var inert func(t reflect.Type, within bool) bool
	inert = func(t reflect.Type, within bool) bool {
		if seen[t] || t == reflect.TypeFor[time.Time]() {
			return true
		}
		seen[t] = true
		switch t.Kind() {
		case reflect.Map, reflect.Chan, reflect.Func, reflect.Interface, reflect.UnsafePointer:
			return false
		case reflect.Pointer, reflect.Slice, reflect.Array:
			elem := t.Elem()
			for range 2 {
				if elem.Kind() == reflect.Pointer {
					elem = elem.Elem()
				}
			}
			return !secretType(elem) && (within || elem.Kind() != reflect.Struct || !exports(elem)) && inert(t.Elem(), within)
		case reflect.Struct:
			for i := range t.NumField() {
				if f := t.Field(i); secretField(f) || secretType(f.Type) || !inert(f.Type, true) {
					return false
				}
			}
			return !live.Holds(t, live.IsLock)
		}
		return true
	}
	return inert(t, false)
}
