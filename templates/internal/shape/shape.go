// Package shape answers the questions that kinds ask about types.
package shape

import (
	"go/types"
	"reflect"

	"github.com/decogen/decogen/templates/support"
)

// Name returns "path.Name" for a defined type, or "".
func Name(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name()
	}
	return ""
}

// method returns the signature of the named method of t or *t, or nil.
func method(t types.Type, name string) *types.Signature {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	if fn, ok := obj.(*types.Func); ok {
		return fn.Signature()
	}
	return nil
}

func has(t types.Type, names ...string) bool {
	for _, name := range names {
		if method(t, name) != nil {
			return true
		}
	}
	return false
}

// Scalar returns the basic type under t, unless t has its own way to be shown.
func Scalar(t types.Type) *types.Basic {
	if basic, ok := t.Underlying().(*types.Basic); ok && !has(t, "String", "Error", "LogValue", "MarshalText") {
		return basic
	}
	return nil
}

// Elem returns the element type of a slice or array, or nil.
func Elem(t types.Type) types.Type {
	switch t := t.Underlying().(type) {
	case *types.Slice:
		return t.Elem()
	case *types.Array:
		return t.Elem()
	}
	return nil
}

// Open reports whether t, or an element or exported field of it, says nothing
// of the values that it will hold.
func Open(t types.Type) bool {
	return search(t, nil, func(t types.Type, _ bool) string {
		_, parameter := types.Unalias(t).(*types.TypeParam)
		if iface, ok := t.Underlying().(*types.Interface); parameter || ok && iface.Empty() {
			return "anything"
		}
		return ""
	}) != ""
}

// Validates reports whether t or *t has the method Validate() error.
func Validates(t types.Type) bool {
	sig := method(t, "Validate")
	return sig != nil && sig.Params().Len() == 0 && sig.Results().Len() == 1 && isError(sig.Results().At(0).Type())
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

// ByValue reports whether == on t compares all that its values mean.
func ByValue(t types.Type) bool {
	switch Name(t) {
	case "time.Time", "net/netip.Addr", "net/netip.AddrPort", "net/netip.Prefix", "unique.Handle":
		return true // their pointers lead to data that never changes
	}
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return types.Comparable(t)
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Kind() != types.UnsafePointer && t.Kind() != types.Invalid
	case *types.Array:
		return ByValue(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if !ByValue(field.Type()) {
				return false
			}
		}
		return true
	}
	return false
}

// HoldsSecret reports whether a field of t, at any depth, looks like a secret.
func HoldsSecret(t types.Type) bool {
	return search(t, nil, func(t types.Type, _ bool) string {
		if named, ok := types.Unalias(t).(*types.Named); ok && support.SecretName(named.Obj().Name()) {
			return "a secret"
		}
		if structure, ok := t.Underlying().(*types.Struct); ok {
			for i := range structure.NumFields() {
				field := structure.Field(i)
				if field.Exported() && (support.SecretName(field.Name()) || reflect.StructTag(structure.Tag(i)).Get("log") == "-") {
					return "a secret"
				}
			}
		}
		return ""
	}) != ""
}
