//go:build ignore

package decocache

import (
	"reflect"
	"sync"
)

// This file recognizes a result that may say "not found" without an error. Its arguments say what
// it is about, but the write that creates the thing need not say the same, since the database may pick the ID.

// alsoAbout returns what the value of a result is about, beside the entities that its method declares.
func (t *Table) alsoAbout(value reflect.Value) Entities {
	var isEmpty bool
	switch value.Kind() {
	case reflect.Struct:
		if id, hasID := t.id.of(value, t.options.IDField); hasID && id.IsZero() || value.IsZero() {
			return Unknown()
		}
	case reflect.Pointer, reflect.Interface:
		if value.IsNil() {
			return Unknown()
		}
		if value.Kind() == reflect.Pointer && len(t.options.Unassigned) > 0 {
			id, hasID := t.id.of(value.Elem(), t.options.IDField) // and no more, since others may be changing the rest
			isEmpty = hasID && id.IsZero()
		}
	case reflect.Slice, reflect.Map:
		isEmpty = value.Len() == 0
	default:
		isEmpty = value.IsZero()
	}
	if isEmpty { // a balance of 0 is too common an answer to be evicted by every write
		return t.options.Unassigned
	}
	return nil
}

// An idFinder finds the ID in the values of one type.
type idFinder struct {
	once  sync.Once
	field []int // or nil
}

// of returns the field of v that is called name, or else ID.
func (f *idFinder) of(v reflect.Value, name string) (id reflect.Value, found bool) {
	if v.Kind() != reflect.Struct {
		return id, false
	}
	f.once.Do(func() {
		for _, name := range []string{name, "ID", "Id"} {
			if field, ok := v.Type().FieldByName(name); ok {
				f.field = field.Index
				return
			}
		}
	})
	if f.field == nil {
		return id, false
	}
	id, err := v.FieldByIndexErr(f.field)
	return id, err == nil
}
