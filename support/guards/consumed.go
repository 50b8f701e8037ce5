package guards

import (
	"io"
	"reflect"
	"strings"
)

// Consumed reports whether any of args is, or holds, a stream that a
// first attempt has used up, or a function that it may have called.
func Consumed(args ...any) bool { return holdsStream(reflect.ValueOf(args), 8) }

func holdsStream(v reflect.Value, depth int) bool {
	if !v.IsValid() || depth == 0 {
		return false
	}
	t := v.Type()
	if t.Implements(reflect.TypeFor[io.Reader]()) || t.Implements(reflect.TypeFor[io.Writer]()) {
		return t.Kind() != reflect.Interface || !v.IsNil()
	}
	switch t.Kind() {
	case reflect.Chan:
		return true
	case reflect.Func:
		return !v.IsNil() && t.NumIn() > 0 && !strings.Contains(t.Name(), "Opt") // it can be handed something, and is no option
	case reflect.Interface, reflect.Pointer:
		return holdsStream(v.Elem(), depth-1)
	case reflect.Slice, reflect.Array:
		for i := 0; i < v.Len() && t.Elem().Kind() > reflect.Complex128; i++ { // numbers hold nothing
			if holdsStream(v.Index(i), depth-1) {
				return true
			}
		}
	case reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			if holdsStream(entry.Value(), depth-1) {
				return true
			}
		}
	case reflect.Struct:
		for i := 0; i < t.NumField(); i++ {
			if t.Field(i).IsExported() && holdsStream(v.Field(i), depth-1) {
				return true
			}
		}
	}
	return false
}
