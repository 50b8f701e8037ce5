package secrets

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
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

// A Survey says what rendering does with the parts of values, by their paths.
type Survey struct {
	Shown, Masked []string
	Unknown       []string // what they hold is known only at run time
	ByType        []string // shown by their type alone
	Maps          []string // read entry by entry
}

// Holds reports whether any field within v is masked.
func Holds(v *model.Var) bool {
	var s Survey
	s.walk(v, v.Go, v.Name, map[types.Type]bool{}, false)
	return len(s.Masked) > 0
}

// Add surveys v.
func (s *Survey) Add(v *model.Var) {
	switch {
	case v.Secret:
		s.Masked = append(s.Masked, v.Name)
	case len(v.Beside) > 0:
		s.Masked = append(s.Masked, v.Name+" if "+v.Beside[len(v.Beside)-1].Name+" is a secret name")
		fallthrough
	default:
		s.walk(v, v.Go, v.Name, map[types.Type]bool{}, false)
	}
}

func (s *Survey) walk(v *model.Var, t types.Type, path string, seen map[types.Type]bool, guarded bool) {
	if shape.Has(t, "LogValue", "Error") || shape.Name(t) == "time.Time" || shape.Name(t) == "net/url.URL" || strings.Count(path, ".") >= 6 {
		return
	}
	if untouched(t) {
		s.ByType = append(s.ByType, path)
		return
	}
	switch under := t.Underlying().(type) {
	case *types.Map:
		if guarded {
			s.ByType = append(s.ByType, path)
			return
		}
		s.Maps = append(s.Maps, path)
		s.within(v, t, under.Elem(), path, seen, guarded)
	case *types.Struct:
		if seen[t] {
			return
		}
		seen[t], guarded = true, guarded || !shape.Has(t, "ProtoReflect") && locks(t, 2)
		familiar := masking.FamiliarFields(shape.Name(t))
		for i := range under.NumFields() {
			switch field := under.Field(i); {
			case !field.Exported() && !field.Embedded() || familiar != nil && !slices.Contains(familiar, field.Name()):
			case field.Exported() && Field(v, field.Name(), reflect.StructTag(under.Tag(i)), field.Type()):
				s.Masked = append(s.Masked, path+"."+field.Name())
			default:
				s.walk(v, field.Type(), path+"."+field.Name(), seen, guarded)
			}
		}
	default:
		s.within(v, t, elem(under), path, seen, guarded)
	}
}

func (s *Survey) within(v *model.Var, holder, held types.Type, path string, seen map[types.Type]bool, guarded bool) {
	if held != nil && !seen[holder] {
		seen[holder] = true
		s.walk(v, held, path, seen, guarded)
		delete(seen, holder)
	}
}

// untouched reports whether a t is shown by its type alone.
func untouched(t types.Type) bool {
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
