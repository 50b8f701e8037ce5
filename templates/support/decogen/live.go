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
func inUse(t reflect.Type) bool {
	return has[io.Reader](t) || has[io.Writer](t) || has[context.Context](t) || holdsLock(t)
}

func holdsLock(t reflect.Type) bool {
	isLock := func(t reflect.Type) bool {
		return t.PkgPath() == "sync" || t.PkgPath() == "sync/atomic" || has[sync.Locker](t)
	}
	switch t.Kind() {
	case reflect.Array:
		return t.Len() > 0 && holdsLock(t.Elem()) // protobuf messages hold a [0]sync.Mutex
	case reflect.Struct:
		for i := range t.NumField() {
			field := t.Field(i).Type
			if holdsLock(field) || field.Kind() == reflect.Pointer && isLock(field.Elem()) {
				return true
			}
		}
	}
	return isLock(t)
}
