// Package shape answers the questions that roles and kinds ask about types.
package shape

import (
	"go/types"
	"slices"
	"strings"
)

// Name returns "path.Name" for a defined type, or "".
func Name(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name()
	}
	return ""
}

// Method returns the signature of the named method of t or *t, or nil.
func Method(t types.Type, name string) *types.Signature {
	obj, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	if fn, ok := obj.(*types.Func); ok {
		return fn.Signature()
	}
	return nil
}

// Has reports whether t or *t has any of the named methods.
func Has(t types.Type, names ...string) bool {
	for _, name := range names {
		if Method(t, name) != nil {
			return true
		}
	}
	return false
}

// Scalar returns the basic type under t, unless t has its own way to be shown.
func Scalar(t types.Type) *types.Basic {
	if basic, ok := t.Underlying().(*types.Basic); ok && !Has(t, "String", "Error", "LogValue", "MarshalText", "MarshalJSON", "Format", "GoString", "Redacted") {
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

// Validates reports whether t or *t has the method Validate() error.
func Validates(t types.Type) bool {
	sig := Method(t, "Validate")
	return sig != nil && sig.Params().Len() == 0 && sig.Results().Len() == 1 && IsError(sig.Results().At(0).Type())
}

// IsError reports whether t is the type error.
func IsError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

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

// Short returns the name of a defined type, or of one that t points to, or "".
func Short(t types.Type) string {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := t.(interface{ Obj() *types.TypeName }); ok {
		return named.Obj().Name()
	}
	return ""
}

// IsOption reports whether the function type t is named as an option, or takes
// nothing but a pointer to options.
func IsOption(t types.Type) bool {
	named := func(t types.Type, endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(strings.ToLower(Short(t)), ending) })
	}
	sig, ok := t.Underlying().(*types.Signature)
	return ok && (named(t, "option", "opt", "optionfunc", "optfunc", "optionsfunc", "optfn") ||
		sig.Params().Len() == 1 && sig.Results().Len() == 0 && IsPointer(sig.Params().At(0).Type()) && named(sig.Params().At(0).Type(), "options", "opts", "config", "settings"))
}

// IsPointer reports whether t is a pointer.
func IsPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// IsInterface reports whether t is an interface, and no type parameter.
func IsInterface(t types.Type) bool {
	_, parameter := types.Unalias(t).(*types.TypeParam)
	return !parameter && types.IsInterface(t)
}

// IsBasic reports whether t is a basic type with any of the properties in info.
func IsBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// IsBytes reports whether t is a slice of bytes.
func IsBytes(t types.Type) bool {
	return types.Identical(t.Underlying(), types.NewSlice(types.Typ[types.Byte]))
}

// Small reports whether a closure holds a t by value, as it does up to 128 bytes.
func Small(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return words(t) <= 16
	}
	_, parameter := types.Unalias(t).(*types.TypeParam)
	return !parameter
}

// words returns at least as many 8-byte words as a t takes.
func words(t types.Type) (n int64) {
	if _, parameter := types.Unalias(t).(*types.TypeParam); parameter {
		return 1 << 10
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			n += words(field.Type())
		}
		return n
	case *types.Array:
		if IsBytes(types.NewSlice(t.Elem())) {
			return (t.Len() + 7) / 8
		}
		return min(t.Len(), 1<<10) * min(words(t.Elem()), 1<<10)
	case *types.Slice:
		return 3
	}
	if types.IsInterface(t) || IsBasic(t, types.IsString|types.IsComplex) {
		return 2
	}
	return 1
}

// Yields returns the values that t yields if it is an iter.Seq or Seq2, or nil.
func Yields(t types.Type) *types.Tuple {
	if sig, ok := t.Underlying().(*types.Signature); ok && sig.Params().Len() == 1 && sig.Results().Len() == 0 && !sig.Variadic() {
		yield, ok := types.Unalias(sig.Params().At(0).Type()).(*types.Signature)
		if ok && IsYield(yield) && !yield.Variadic() && (yield.Params().Len() == 1 || yield.Params().Len() == 2) {
			return yield.Params()
		}
	}
	return nil
}

// IsYield reports whether t is a function whose one result is a bool.
func IsYield(t types.Type) bool {
	sig, ok := t.Underlying().(*types.Signature)
	return ok && sig.Results().Len() == 1 && types.Identical(sig.Results().At(0).Type(), types.Typ[types.Bool])
}

// Pointee returns what t points to, or else t.
func Pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// IsAny reports whether t is the empty interface.
func IsAny(t types.Type) bool { return IsInterface(t) && t.Underlying().(*types.Interface).Empty() }

// IsContext reports whether t is context.Context.
func IsContext(t types.Type) bool { return Name(t) == "context.Context" }
