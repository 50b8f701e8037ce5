package render

import (
	"io"
	"log/slog"
	"reflect"

	"github.com/decogen/decogen/support/live"
)

// A result is a command or a row, which holds its error in place of returning it.
type result interface{ Err() error }

// isResult reports whether a t is shown by its Err.
func isResult(t reflect.Type) bool {
	if t.Kind() != reflect.Struct || !live.Has[result](t) {
		return false
	}
	hasMoreToShow := exports(t) || live.Has[status](t) || isMessage(t)
	return !hasMoreToShow && hasEnded(t)
}

// hasEnded reports whether the struct t stands for work that is over, so that its Err can be
// called at any time. That of a cursor or a future may block, or race with its user.
func hasEnded(t reflect.Type) bool {
	isOpen := live.Flows(t) || live.Has[io.Closer](t)
	return !isOpen && !live.Holds(t, live.IsMutex) && !mayWait(t)
}

// mayWait reports whether the struct t may be a future, whose Err would block.
func mayWait(t reflect.Type) bool {
	for i := range t.NumField() {
		f := t.Field(i)
		switch kind := f.Type.Kind(); {
		case kind == reflect.Struct:
			if mayWait(f.Type) {
				return true
			}
		case kind == reflect.Chan, f.Anonymous: // Err may be that of an embedded pointer or interface
			return true
		}
	}
	return false
}

func showResult(self any, _ int) (slog.Value, bool) {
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
