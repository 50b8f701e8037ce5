// Package live tells data from objects in use, which must not be read.
package live

import (
	"context"
	"io"
	"reflect"
	"sync"
)

// Decorated is what the decorators of every package have in common.
type Decorated interface{ DecogenKind() string }

// InUse reports whether t is an object in use, which reading could consume or
// race with.
func InUse(t reflect.Type) bool { return Flows(t) || Holds(t, IsLock) }

// Flows reports whether t is a reader, a writer or a context.
func Flows(t reflect.Type) bool {
	return Has[io.Reader](t) || Has[io.Writer](t) || Has[context.Context](t)
}

// IsMutex reports whether t is one, or is otherwise of package sync.
func IsMutex(t reflect.Type) bool {
	return t.PkgPath() == "sync" || Has[sync.Locker](t) && t.PkgPath() != "sync/atomic"
}

// IsLock reports whether t is a mutex or an atomic value.
func IsLock(t reflect.Type) bool { return IsMutex(t) || t.PkgPath() == "sync/atomic" }

// Holds reports whether t is, has or points straight to a type that matches.
func Holds(t reflect.Type, matches func(reflect.Type) bool) bool {
	switch t.Kind() {
	case reflect.Array:
		return t.Len() > 0 && Holds(t.Elem(), matches) // protobuf messages hold a [0]sync.Mutex
	case reflect.Struct:
		for i := range t.NumField() {
			field := t.Field(i).Type
			if Holds(field, matches) || field.Kind() == reflect.Pointer && matches(field.Elem()) {
				return true
			}
		}
	}
	return matches(t)
}

// Has reports whether t, or a pointer to it, implements I.
func Has[I any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}
