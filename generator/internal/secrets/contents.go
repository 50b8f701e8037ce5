package secrets

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/shape"
)

// Names returns the Go names and JSON keys that rendering a t can come across,
// and whether there may be more, known only at run time.
func Names(t types.Type) (fields []string, open bool) {
	seen := map[types.Type]bool{}
	var add func(t types.Type)
	add = func(t types.Type) {
		if t == nil || seen[t] {
			return
		}
		seen[t] = true
		open = open || shape.Has(t, "LogValue", "ProtoReflect")
		switch under := t.Underlying().(type) {
		case *types.Interface:
			open = true
		case *types.Map:
			open = true
			add(under.Elem())
		case *types.Struct:
			for i := range under.NumFields() {
				field := under.Field(i)
				if field.Exported() {
					fields = append(fields, field.Name())
					if key, _, _ := strings.Cut(reflect.StructTag(under.Tag(i)).Get("json"), ","); key != "" && key != "-" {
						fields = append(fields, key)
					}
				}
				if field.Exported() || field.Embedded() {
					add(field.Type())
				}
			}
		default:
			add(elem(under))
		}
	}
	add(t)
	return fields, open
}

// Untouched reports whether a t is shown by its type alone.
func Untouched(t types.Type) bool {
	switch under := t.Underlying().(type) {
	case *types.Signature, *types.Chan:
		return true
	case *types.Interface:
		return shape.Has(t, "Read", "Write", "Close", "Deadline", "Lock")
	case *types.Struct:
		data := under.NumFields() == 0 || slices.ContainsFunc(slices.Collect(under.Fields()), func(f *types.Var) bool { return f.Exported() || f.Embedded() })
		return !shape.Has(t, "ProtoReflect") && (shape.Has(t, "Read", "Write", "Deadline") || locks(t, 0) || !data && !shape.Has(t, "String", "MarshalText", "Err"))
	}
	return false
}

// locks reports whether t holds a mutex, or leads to one within steps pointers.
func locks(t types.Type, steps int) bool {
	if name := shape.Name(t); strings.HasPrefix(name, "sync.") {
		return steps == 0 || strings.HasSuffix(name, "Mutex") || name == "sync.Locker"
	}
	switch under := t.Underlying().(type) {
	case *types.Pointer:
		return strings.HasSuffix(shape.Name(under.Elem()), "Mutex") || steps > 0 && locks(under.Elem(), steps-1)
	case *types.Struct:
		return !shape.Has(t, "ProtoReflect") && slices.ContainsFunc(slices.Collect(under.Fields()), func(f *types.Var) bool { return locks(f.Type(), steps) })
	}
	return false
}

// Inert reports whether the text of a t can be trusted: it is small, refers to
// nothing, and has nothing with a secret name.
func Inert(t types.Type) bool { return inert(t, 4) }

func inert(t types.Type, depth int) bool {
	switch under := t.Underlying().(type) {
	case *types.Basic:
		return !Type(t)
	case *types.Struct:
		return depth > 0 && !slices.ContainsFunc(slices.Collect(under.Fields()), func(f *types.Var) bool {
			return isSecretName(f.Name(), f.Type()) || !inert(f.Type(), depth-1)
		})
	case *types.Array:
		return inert(under.Elem(), depth)
	}
	return false
}
