package render

import (
	"io"
	"log/slog"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/decogen/decogen/support/live"
	"github.com/decogen/decogen/support/masking"
)

// A class says how the values of a type are rendered.
type class uint8

const (
	classOpaque class = iota // by type alone
	classScalar
	classBytes
	classPointer
	classStruct
	classList
	classMap
	classView // through its own methods
)

// A shape is what rendering needs to know of a type, worked out once.
type shape struct {
	class     class
	form      masking.Form
	secret    bool
	nilable   bool
	unasked   bool // Render is not given it: it is a predeclared scalar, or must not be copied
	decorated bool
	failure   bool // its view shows the text of an error
	key, elem lazyShape
	view      view

	// Of a struct:
	fields   []field
	room     int   // for those, and those of the structs among them
	embedded []int // the indexes of the fields that it embeds
	guarded  bool  // it points to an owner with a lock
	pair     bool  // it has a key and a value
	wrapper  bool  // it stands for its one field
	row      func() *row
	oneofs   *oneofs
}

// A lazyShape is the shape of a type that is worked out when it is first needed.
type lazyShape struct {
	typ   reflect.Type
	shape atomic.Pointer[shape]
}

// get returns the shape, or nil for an interface, where only a value can tell.
func (l *lazyShape) get() *shape {
	s := l.shape.Load()
	if s == nil && l.typ.Kind() != reflect.Interface {
		s = shapeOf(l.typ)
		l.shape.Store(s)
	}
	return s
}

var shapes sync.Map // reflect.Type to *shape

func shapeOf(t reflect.Type) *shape {
	if s, ok := shapes.Load(t); ok {
		return s.(*shape)
	}
	s := &shape{form: formOfType(t), secret: secretType(t), decorated: live.Has[live.Decorated](t)}
	s.class, s.view = classOf(t)
	s.failure = live.Has[error](t) || live.Has[result](t)
	s.unasked = s.class == classScalar && t.PkgPath() == "" || s.class == classStruct && live.Holds(t, isSlot)
	switch t.Kind() {
	case reflect.Map:
		s.key.typ, s.elem.typ, s.nilable = t.Key(), t.Elem(), true
	case reflect.Pointer, reflect.Slice:
		s.elem.typ, s.nilable = t.Elem(), true
	case reflect.Array:
		s.elem.typ = t.Elem()
	case reflect.Func, reflect.Chan:
		s.nilable = true
	case reflect.Struct:
		for i := range t.NumField() {
			if t.Field(i).Anonymous {
				s.embedded = append(s.embedded, i)
			}
		}
		if s.class == classStruct || s.view.orFields {
			s.describeStruct(t)
		}
	}
	if s.class == classStruct && !isMessage(t) || s.class == classScalar || s.class == classList || s.class == classMap || s.view.probed {
		s.probe(t)
	}
	stored, _ := shapes.LoadOrStore(t, s)
	return stored.(*shape)
}

func secretType(t reflect.Type) bool {
	name, _, _ := strings.Cut(t.Name(), "[")
	return name != "" && masking.MasksType(name, formOfType(t))
}

func formOfType(t reflect.Type) masking.Form {
	switch kind := t.Kind(); {
	case kind == reflect.Bool, t == reflect.TypeFor[time.Time](), t == reflect.TypeFor[protoEnum]():
		return masking.FormFlag
	case kind >= reflect.Int && kind <= reflect.Uint64 && live.Has[interface{ String() string }](t):
		return masking.FormFlag
	case kind <= reflect.Complex128:
		return masking.FormNumber
	case kind == reflect.String, kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return masking.FormText
	case kind == reflect.Slice && t.Elem().Kind() == reflect.String:
		return masking.FormText
	case live.Has[interface{ AsTime() time.Time }](t), live.Has[interface{ AsDuration() time.Duration }](t), live.Has[interface{ UnixNano() int64 }](t) && t.Kind() == reflect.Struct && t.NumField() == 1:
		return masking.FormFlag
	case kind == reflect.Struct && t.NumField() == 2 && t.Field(1).Name == "Valid": // sql.NullTime
		return formOfType(t.Field(0).Type)
	}
	return masking.FormOther
}

// formOf returns the form of what v holds or points to.
func formOf(v reflect.Value) masking.Form {
	for range maxDepth {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			return shapeOf(v.Type().Elem()).form
		} else if v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface {
			break
		}
		v = v.Elem()
	}
	switch {
	case !v.IsValid():
		return masking.FormOther
	case v.Kind() == reflect.String:
		return masking.FormText
	case v.Type() == reflect.TypeFor[slog.Value]():
		return formOfRendered(v.Interface().(slog.Value))
	}
	return shapeOf(v.Type()).form
}

func classOf(t reflect.Type) (class, view) {
	if live.Has[live.Decorated](t) {
		return classOpaque, view{}
	}
	if v := viewOf(t); v.show != nil {
		return classView, v
	}
	if live.InUse(t) && !onlyCaches(t) || live.Has[io.Closer](t) && (t.Kind() != reflect.Struct || !exports(t)) {
		return classOpaque, view{}
	}
	switch t.Kind() {
	case reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return classOpaque, view{}
	case reflect.Pointer:
		if t.Elem().Kind() == reflect.Struct && !secretType(t.Elem()) {
			if c, _ := classOf(t.Elem()); c == classOpaque {
				return classOpaque, view{}
			}
		}
		return classPointer, view{}
	case reflect.Struct:
		if t.NumField() > 0 && !exports(t) && !isMessage(t) {
			return classOpaque, view{}
		}
		return classStruct, view{}
	case reflect.Slice, reflect.Array:
		if t.Elem() == reflect.TypeFor[byte]() {
			return classBytes, view{}
		}
		return classList, view{}
	case reflect.Map:
		return classMap, view{}
	}
	return classScalar, view{}
}

// isSlot reports whether t is an atomic.Value or an atomic.Pointer.
func isSlot(t reflect.Type) bool {
	return t.PkgPath() == "sync/atomic" && (t.Name() == "Value" || strings.HasPrefix(t.Name(), "Pointer["))
}

// onlyCaches reports whether t is data that has no lock but a slot, as a
// configuration has for what it works out once. A slot guards no other field.
func onlyCaches(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && exports(t) && !live.Flows(t) && !live.Holds(t, func(t reflect.Type) bool {
		return live.IsMutex(t) || live.IsLock(t) && !isSlot(t) && t.Name() != "noCopy"
	})
}

func exports(t reflect.Type) bool {
	return slices.ContainsFunc(reflect.VisibleFields(t), reflect.StructField.IsExported)
}

// pointsToLock reports whether the struct t leads to a mutex within a few steps.
func pointsToLock(t reflect.Type, steps int) bool {
	if t == reflect.TypeFor[sync.Mutex]() || t == reflect.TypeFor[sync.RWMutex]() || t == reflect.TypeFor[sync.Locker]() {
		return true
	}
	switch {
	case t.Kind() == reflect.Pointer:
		return steps > 0 && pointsToLock(t.Elem(), steps-1)
	case t.Kind() != reflect.Struct || isMessage(t) || t.PkgPath() == "sync":
		return false
	}
	for i := range t.NumField() {
		if pointsToLock(t.Field(i).Type, steps) {
			return true
		}
	}
	return false
}
