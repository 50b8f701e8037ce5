package support

import (
	"context"
	"encoding"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"
)

// decogenClass says how the values of a type are rendered.
type decogenClass int

const (
	decogenClassOpaque decogenClass = iota // by type alone
	decogenClassScalar
	decogenClassBytes
	decogenClassPointer
	decogenClassStruct
	decogenClassList
	decogenClassMap
	decogenClassValuer
	decogenClassError
	decogenClassText
)

// decogenDecorated is what the decorators of every package have in common.
type decogenDecorated interface{ DecogenKind() string }

// decogenShape is what rendering needs to know of a type, worked out once.
type decogenShape struct {
	class     decogenClass
	secret    bool
	nilable   bool
	decorated bool
	fields    []decogenField
}

type decogenField struct {
	name, key string // in Go, and in the log
	index     []int
	secret    bool
}

var decogenShapes sync.Map // reflect.Type to *decogenShape

func decogenShapeOf(t reflect.Type) *decogenShape {
	if shape, ok := decogenShapes.Load(t); ok {
		return shape.(*decogenShape)
	}
	shape := &decogenShape{class: decogenClassOf(t), secret: decogenSecretType(t), decorated: decogenHas[decogenDecorated](t)}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan:
		shape.nilable = true
	case reflect.Struct:
		if shape.class == decogenClassStruct {
			shape.fields = decogenFields(t)
		}
	}
	decogenShapes.Store(t, shape)
	return shape
}

func decogenSecretType(t reflect.Type) bool {
	name, _, _ := strings.Cut(t.Name(), "[")
	return decogenSecretName(name)
}

// decogenHas reports whether t, or a pointer to it, implements I.
func decogenHas[I any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}

func decogenClassOf(t reflect.Type) decogenClass {
	switch t {
	case reflect.TypeFor[time.Time](), reflect.TypeFor[slog.Value](), reflect.TypeFor[slog.Attr](),
		reflect.TypeFor[url.URL](), reflect.TypeFor[url.Userinfo]():
		return decogenClassText
	}
	switch {
	case decogenHas[decogenDecorated](t):
		return decogenClassOpaque
	case decogenHas[slog.LogValuer](t):
		return decogenClassValuer
	case decogenHas[error](t):
		return decogenClassError
	case decogenLive(t):
		return decogenClassOpaque
	case (decogenHas[encoding.TextMarshaler](t) || decogenHas[fmt.Stringer](t)) && decogenSimple(t):
		return decogenClassText
	}
	switch t.Kind() {
	case reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return decogenClassOpaque
	case reflect.Pointer:
		if t.Elem().Kind() == reflect.Struct && decogenClassOf(t.Elem()) == decogenClassOpaque && !decogenSecretType(t.Elem()) {
			return decogenClassOpaque
		}
		return decogenClassPointer
	case reflect.Struct:
		if t.NumField() > 0 && !decogenExports(t) {
			return decogenClassOpaque
		}
		return decogenClassStruct
	case reflect.Slice, reflect.Array:
		if t.Elem() == reflect.TypeFor[byte]() {
			return decogenClassBytes
		}
		return decogenClassList
	case reflect.Map:
		return decogenClassMap
	}
	return decogenClassScalar
}

// decogenLive reports whether t is an object in use, which reading could
// consume or race with.
func decogenLive(t reflect.Type) bool {
	return decogenHas[io.Reader](t) || decogenHas[io.Writer](t) || decogenHas[io.Closer](t) ||
		decogenHas[context.Context](t) || decogenHoldsLock(t)
}

func decogenHoldsLock(t reflect.Type) bool {
	isLock := func(t reflect.Type) bool {
		return t.PkgPath() == "sync" || t.PkgPath() == "sync/atomic" || decogenHas[sync.Locker](t)
	}
	switch t.Kind() {
	case reflect.Array:
		return t.Len() > 0 && decogenHoldsLock(t.Elem()) // protobuf messages hold a [0]sync.Mutex
	case reflect.Struct:
		for i := 0; i < t.NumField(); i++ {
			field := t.Field(i).Type
			if decogenHoldsLock(field) || field.Kind() == reflect.Pointer && isLock(field.Elem()) {
				return true
			}
		}
	}
	return isLock(t)
}

func decogenExports(t reflect.Type) bool {
	return slices.ContainsFunc(reflect.VisibleFields(t), reflect.StructField.IsExported)
}

// decogenSimple reports whether t's own text can be trusted: it has no fields
// to show instead, and holds nothing secret or shared.
func decogenSimple(t reflect.Type) bool {
	seen := map[reflect.Type]bool{}
	var inert func(t reflect.Type, hidden bool) bool
	inert = func(t reflect.Type, hidden bool) bool {
		if seen[t] {
			return true
		}
		seen[t] = true
		switch t.Kind() {
		case reflect.Map, reflect.Chan, reflect.Func, reflect.Interface, reflect.UnsafePointer:
			return false
		case reflect.Pointer, reflect.Slice, reflect.Array:
			return !decogenSecretType(t.Elem()) && inert(t.Elem(), hidden)
		case reflect.Struct:
			if decogenHoldsLock(t) || !hidden && decogenExports(t) {
				return false
			}
			for i := 0; i < t.NumField(); i++ {
				if field := t.Field(i); decogenSecretField(field) || decogenSecretType(field.Type) || !inert(field.Type, true) {
					return false
				}
			}
		}
		return true
	}
	return inert(t, false)
}

// decogenFields lists the exported fields of t. As in JSON, a tag renames a
// field, and the fields of an embedded data struct stand in its place.
func decogenFields(t reflect.Type) (fields []decogenField) {
	inlined := func(field reflect.StructField) bool {
		inner := field.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		return field.Anonymous && !decogenSecretField(field) && decogenClassOf(inner) == decogenClassStruct
	}
	for _, field := range reflect.VisibleFields(t) {
		shown := field.IsExported() && !inlined(field)
		for n := 1; n < len(field.Index); n++ {
			shown = shown && inlined(t.FieldByIndex(field.Index[:n]))
		}
		if !shown {
			continue
		}
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "" || key == "-" {
			key = field.Name
		}
		fields = append(fields, decogenField{field.Name, key, field.Index, decogenSecretField(field) || decogenSecretName(key)})
	}
	return fields
}

func decogenSecretField(field reflect.StructField) bool {
	return field.Tag.Get("log") == "-" || field.Tag.Get("json") == "-" || decogenSecretName(field.Name)
}
