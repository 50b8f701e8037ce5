package support

import (
	"io"
	"reflect"
)

// decogenConsumed reports whether any of args is, or holds, a stream that a
// first attempt has used up.
func decogenConsumed(args ...any) bool { return decogenStreams(reflect.ValueOf(args), 8) }

func decogenStreams(v reflect.Value, depth int) bool {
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
	case reflect.Func: // an iterator
		return t.NumIn() == 1 && t.NumOut() == 0 && t.In(0).Kind() == reflect.Func
	case reflect.Interface, reflect.Pointer:
		return decogenStreams(v.Elem(), depth-1)
	case reflect.Slice, reflect.Array:
		for i := 0; i < v.Len() && t.Elem().Kind() > reflect.Complex128; i++ { // numbers hold nothing
			if decogenStreams(v.Index(i), depth-1) {
				return true
			}
		}
	case reflect.Map:
		for entry := v.MapRange(); entry.Next(); {
			if decogenStreams(entry.Value(), depth-1) {
				return true
			}
		}
	case reflect.Struct:
		for i := 0; i < t.NumField(); i++ {
			if t.Field(i).IsExported() && decogenStreams(v.Field(i), depth-1) {
				return true
			}
		}
	}
	return false
}
