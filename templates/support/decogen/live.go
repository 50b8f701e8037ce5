package decogen

import (
	"context"
	"io"
	"reflect"
	"sync"
)

// decorated is what the decorators of every package have in common.
type decorated interface{ DecogenKind() string }

// inUse reports whether t is an object in use, which reading could consume or
// race with.
func inUse(t reflect.Type) bool { return flows(t) || holds(t, isLock) }

func flows(t reflect.Type) bool {
	return has[io.Reader](t) || has[io.Writer](t) || has[context.Context](t)
}

func isMutex(t reflect.Type) bool {
	return t.PkgPath() == "sync" || has[sync.Locker](t) && t.PkgPath() != "sync/atomic"
}
func isLock(t reflect.Type) bool { return isMutex(t) || t.PkgPath() == "sync/atomic" }

// holds reports whether t is, has or points straight to a type that matches.
func holds(t reflect.Type, matches func(reflect.Type) bool) bool {
	switch t.Kind() {
	case reflect.Array:
		return t.Len() > 0 && holds(t.Elem(), matches) // protobuf messages hold a [0]sync.Mutex
	case reflect.Struct:
		for i := range t.NumField() {
			field := t.Field(i).Type
			if holds(field, matches) || field.Kind() == reflect.Pointer && matches(field.Elem()) {
				return true
			}
		}
	}
	return matches(t)
}
