// Package secrets applies the support package's rules for values to types, as
// far as that can be done before there are values.
package secrets

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/privacy"
	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/support/masking"
)

// Form returns what t is to the rules for names. What may be anything is text.
func Form(t types.Type) masking.Form {
	for range 4 {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			t = pointer.Elem()
		}
	}
	switch {
	case shape.IsBasic(t, types.IsBoolean), shape.Name(t) == "time.Time", shape.Name(t) == "database/sql.NullTime", shape.Has(t, "AsTime", "AsDuration"),
		shape.IsBasic(t, types.IsInteger) && shape.Has(t, "String"):
		return masking.FormFlag
	case shape.IsBasic(t, types.IsNumeric):
		return masking.FormNumber
	case isText(t) || types.IsInterface(t):
		return masking.FormText
	}
	return masking.FormOther
}

// Type reports whether the name of t, or of what it holds, makes it secret.
func Type(t types.Type) bool {
	switch named := t.(type) {
	case nil:
		return false
	case *types.Alias:
		return isSecretType(named.Obj().Name(), t) || Type(named.Rhs())
	case interface{ Obj() *types.TypeName }:
		return isSecretType(named.Obj().Name(), t)
	}
	return Type(elem(t))
}

func isSecretType(name string, t types.Type) bool {
	return privacy.Judge(privacy.Value{Types: []string{name}, Form: Form(t)}).Secret
}

func isSecretName(name string, t types.Type) bool {
	return privacy.Judge(privacy.Value{Name: name, Form: Form(t)}).Secret
}

// ByOwner reports whether a t called name is a secret only since it belongs to owner, which is the
// name of a struct or a method: the Number of a Card is.
func ByOwner(owner, name string, t types.Type) bool {
	owned := privacy.Value{Name: name, Form: Form(t), Owner: privacy.Owner{Structs: []string{owner}}}
	return privacy.Judge(owned).Secret && !isSecretName(name, t)
}

// isMasked reports whether f itself, which is somewhere in v, is masked.
func (f Member) isMasked(v *model.Var) bool {
	name, t := f.Name, f.Type
	key, _, _ := strings.Cut(f.Tag.Get("json"), ",")
	for listed, redact := range v.Mask {
		if redact && (strings.EqualFold(listed, name) || strings.EqualFold(listed, key)) {
			return true
		}
	}
	for _, listed := range []string{name, key} {
		if _, revealed := v.Mask[listed]; revealed {
			return false
		}
	}
	byName := isSecretName(name, t) || isSecretName(key, t) || ByOwner(f.Owner, name, t)
	byMethod := v.SecretText && isText(t) && !masking.Identifies(name, "key")
	byDeclaration := masking.MasksTag(f.Tag) || Type(t)
	return byName || byMethod || byDeclaration
}

var counts = regexp.MustCompile(`^(Count|Num|Max|Estimate)[A-Z]`)

// Judge decides by names and types what is masked of v, a value of the method or
// function called method. v also goes by the names in aliases.
func Judge(v *model.Var, aliases []string, method string) {
	v.Secret = Type(v.Go) || slices.ContainsFunc(aliases, func(name string) bool { return isSecretName(name, v.Go) })
	isAboutSecret := isSecretName(method, types.Typ[types.String]) && !counts.MatchString(method)
	if v.Secret || !isAboutSecret || Form(v.Go) <= masking.FormNumber {
		return
	}
	if slices.ContainsFunc(append(slices.Clip(aliases), shape.Short(v.Go)), func(name string) bool { return masking.Identifies(name, method) }) {
		return
	}
	v.Secret = isText(v.Go)
	v.SecretText = !v.Secret
}

var (
	sets = regexp.MustCompile(`^[A-Z]?(Set|Put|Add|Store|With|Save|Write|Update)`)
	gets = regexp.MustCompile(`^[A-Z]?(Get|Lookup|Load|Read|Fetch|Value|Swap|Pop)`)
)

// Pair finds the values of m that stand beside a key, as in Set(key, value).
func Pair(m *model.Method) {
	var keys []*model.Var
	loose := func(v *model.Var) bool {
		t := v.Go
		if v.Variadic {
			t = shape.Elem(t)
		}
		iface, ok := t.Underlying().(*types.Interface)
		return isText(t) || ok && iface.Empty()
	}
	for i, v := range m.Params {
		named := v.Named && masking.IsKey(v.Name) || !v.Named && len(keys) == 0 && (sets.MatchString(m.Name) || gets.MatchString(m.Name))
		switch {
		case v.IsContext:
		case named && !v.Variadic && (shape.IsBasic(v.Go, types.IsString) || types.IsInterface(v.Go) && loose(v)):
			keys = append(keys, v)
		case len(keys) > 0 && (masking.IsValue(v.Name) || sets.MatchString(m.Name) && loose(v) && (m.Params[i-1] == keys[len(keys)-1] || v.Variadic)):
			v.Beside = slices.Clip(keys)
		}
	}
	for _, v := range m.Values() {
		if masking.IsValue(v.Name) || gets.MatchString(m.Name) && loose(v) {
			v.Beside = slices.Clip(keys)
		}
	}
}

// elem returns what a pointer, slice or array holds, or nil.
func elem(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Pointer:
		return t.Elem()
	case *types.Slice:
		return t.Elem()
	case *types.Array:
		return t.Elem()
	}
	return nil
}

func isText(t types.Type) bool {
	for range 3 {
		if basic, ok := t.Underlying().(*types.Basic); ok {
			return basic.Info()&types.IsString != 0
		}
		if t = elem(t.Underlying()); t == nil {
			return false
		}
		if types.Identical(t, types.Typ[types.Byte]) {
			return true
		}
	}
	return false
}
