package render

import (
	"io"
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/live"
)

// A result is a command or a row, which holds its error in place of returning it.
type result interface{ Err() error }

func isResult(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && live.Has[result](t) && !exports(t) && !live.Has[status](t) && !isMessage(t) &&
		!live.Flows(t) && !live.Has[io.Closer](t) && !live.Holds(t, live.IsMutex) && !mayWait(t)
}

// mayWait reports whether the struct t may be a future, whose Err would block.
func mayWait(t reflect.Type) bool {
	for i := range t.NumField() {
		f := t.Field(i)
		if kind := f.Type.Kind(); kind == reflect.Chan || f.Anonymous && kind != reflect.Struct || kind == reflect.Struct && mayWait(f.Type) {
			return true
		}
	}
	return false
}

func showResult(self any) (slog.Value, bool) {
	v := reflect.ValueOf(self)
	if !pending(v.Elem()) {
		if err := self.(result).Err(); err != nil {
			return slog.GroupValue(slog.String("Type", v.Type().String()), slog.String("Err", err.Error())), true
		}
	}
	return slog.StringValue(v.Type().String()), true
}

// pending reports whether a slot in the struct v is filled. A command that can
// be run later keeps there what its Err waits for.
func pending(v reflect.Value) bool {
	if isSlot(v.Type()) {
		load := reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).MethodByName("Load")
		return !load.IsValid() || !load.Call(nil)[0].IsNil()
	}
	for i := range v.NumField() {
		if field := v.Field(i); field.Kind() == reflect.Struct && pending(field) {
			return true
		}
	}
	return false
}
