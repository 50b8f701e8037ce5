package guards

import "reflect"

// Validate validates a value whose type is known only now, unless it
// has no Validate method or is a nil pointer.
func Validate[T any](value T) error {
	if _, ok := any(value).(interface{ Validate() error }); !ok { // this conversion does not allocate
		return nil
	}
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		return nil
	}
	return any(value).(interface{ Validate() error }).Validate()
}
