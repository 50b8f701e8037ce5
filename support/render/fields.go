package render

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/decogen/decogen/support/live"
	"github.com/decogen/decogen/support/masking"
)

// A label is the name of a field or map entry.
type label struct {
	name, key string       // in Go, and in the log
	least     masking.Form // that is masked under it
}

type field struct {
	label
	index []int
	shape *lazyShape
	way   way
	oneof bool                     // of a protobuf message
	omit  func(reflect.Value) bool // nil if it is always shown
}

// A way is a short cut for a field whose type and name settle how it is rendered,
// where no option says otherwise.
type way uint8

const (
	wayLong way = iota // there is none
	wayString
	wayInt
	wayUint
	wayBool
	waySecret // a string that is always masked
	wayStruct // one with nothing special about it
)

// in returns the field of v, unless it is left out or behind a nil pointer.
func (f *field) in(v reflect.Value) (value reflect.Value, ok bool) {
	if len(f.index) == 1 {
		value = v.Field(f.index[0])
	} else if value, _ = v.FieldByIndexErr(f.index); !value.IsValid() {
		return value, false
	}
	return value, f.omit == nil || !f.omit(value)
}

func (s *shape) describeStruct(t reflect.Type) {
	s.fields, s.guarded = fieldsOf(t), pointsToLock(t, 2) || live.Holds(t, isSlot)
	if isMessage(t) {
		s.describeMessage(t)
	}
	has := func(is func(string) bool) bool {
		for i := range s.fields {
			if is(s.fields[i].key) {
				return true
			}
		}
		return false
	}
	for i := range s.fields {
		if s.room++; s.fields[i].way == wayStruct {
			s.room += s.fields[i].shape.get().room
		} else if t := s.fields[i].shape.typ; t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.Struct && s.fields[i].omit == nil {
			s.room += t.Elem().NumField() // its shape may be the one in the making
		}
	}
	s.row = sync.OnceValue(func() *row { return newRow(s) })
	s.pair = has(masking.IsKey) && has(masking.IsValue)
}

// fieldsOf lists the exported fields of t. As in JSON, a tag renames a field or
// leaves it out, and the fields of an embedded data struct stand in its place.
func fieldsOf(t reflect.Type) (fields []field) {
	inlined := func(f reflect.StructField) bool {
		inner := f.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		if !f.Anonymous || secretField(f) {
			return false
		}
		c, _ := classOf(inner)
		return c == classStruct && !isMessage(inner) && masking.FamiliarFields(inner.PkgPath()+"."+inner.Name()) == nil
	}
	familiar := masking.FamiliarFields(t.PkgPath() + "." + t.Name())
	for _, f := range reflect.VisibleFields(t) {
		shown := f.IsExported() && !inlined(f) && (familiar == nil || slices.Contains(familiar, f.Name)) && !strings.HasPrefix(f.Name, "XXX_")
		for n := 1; n < len(f.Index); n++ {
			shown = shown && inlined(t.FieldByIndex(f.Index[:n]))
		}
		if shown {
			fields = append(fields, newField(f, ownerOf(t, f), familiar != nil))
		}
	}
	return fields
}

// ownerOf returns the name of the struct that declares f, a field of t or of one that t embeds.
func ownerOf(t reflect.Type, f reflect.StructField) string {
	if len(f.Index) > 1 {
		return t.FieldByIndex(f.Index[:len(f.Index)-1]).Name
	}
	name, _, _ := strings.Cut(t.Name(), "[")
	return name
}

func newField(from reflect.StructField, owner string, terse bool) field {
	options := strings.Split(from.Tag.Get("json"), ",")
	f := field{label: label{name: from.Name, key: options[0]}, index: from.Index, shape: &lazyShape{typ: from.Type}}
	for _, option := range strings.Split(from.Tag.Get("protobuf"), ",") {
		if name, ok := strings.CutPrefix(option, "name="); ok && f.key == "" { // a member of a oneof
			f.key = name
		}
	}
	if f.key == "" || f.key == "-" {
		f.key = f.name
	}
	f.least = min(masking.Threshold(f.name), masking.Threshold(f.key))
	if masking.MasksMember(owner, f.name, masking.FormText) {
		f.least = min(f.least, masking.FormText)
	}
	if masking.MasksTag(from.Tag) {
		f.least = masking.FormFlag
	}
	_, f.oneof = from.Tag.Lookup("protobuf_oneof")
	f.oneof = f.oneof && from.Type.Kind() == reflect.Interface
	switch empty, zero := terse || f.oneof || slices.Contains(options[1:], "omitempty"), slices.Contains(options[1:], "omitzero"); {
	case empty && zero:
		f.omit = func(v reflect.Value) bool { return isEmpty(v) || isZero(v) }
	case empty:
		f.omit = isEmpty
	case zero:
		f.omit = isZero
	}
	f.setLeast(f.least)
	return f
}

// setLeast sets the least form that is masked, and with it the field's way.
func (f *field) setLeast(least masking.Form) {
	t := f.shape.typ
	f.least, f.way = least, wayLong
	switch kind := t.Kind(); {
	case kind == reflect.Struct && least == masking.FormNone:
		if s := f.shape.get(); s.class == classStruct && !s.secret && !s.wrapper {
			f.way = wayStruct
		}
	case t.PkgPath() != "":
	case formOfType(t) >= least:
		if kind == reflect.String {
			f.way = waySecret
		}
	case kind == reflect.String:
		f.way = wayString
	case kind == reflect.Bool:
		f.way = wayBool
	case kind <= reflect.Int64:
		f.way = wayInt
	case kind <= reflect.Uintptr:
		f.way = wayUint
	}
}

func secretField(f reflect.StructField) bool {
	return masking.MasksTag(f.Tag) || masking.MasksName(f.Name, formOfType(f.Type))
}

func isNil(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface, reflect.Func, reflect.Chan:
		return v.IsNil()
	default:
		return false
	}
}

// isEmpty is omitempty's test. A zero struct counts too: it is as little worth reading.
func isEmpty(v reflect.Value) bool {
	if kind := v.Kind(); kind == reflect.Slice || kind == reflect.Map || kind == reflect.String {
		return v.Len() == 0
	}
	return v.IsZero()
}

// isZero is omitzero's test.
func isZero(v reflect.Value) (zero bool) {
	if zero = v.IsZero(); !zero && v.Kind() == reflect.Struct && v.CanInterface() && v.Type().Implements(reflect.TypeFor[interface{ IsZero() bool }]()) {
		defer func() { _ = recover() }()
		zero = v.Interface().(interface{ IsZero() bool }).IsZero()
	}
	return zero
}
