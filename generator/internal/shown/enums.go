package shown

import (
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/internal/load"
	"github.com/decogen/decogen/generator/internal/privacy"
	"github.com/decogen/decogen/internal/shape"
)

// This file tells an enum, whose values the programmer has listed, from a type that only
// has a few constants or a String method, as an amount of money or an address may.

var (
	// A constant with one of these in its name stands for no value, or for the usual one. An
	// amount has such constants as often as an enum has.
	placeholderWords = strings.Fields(`no none zero unknown unset unspecified invalid default`)

	// A constant with one of these in its name marks a point in a range of values.
	boundWords = strings.Fields(`min minimum max maximum limit threshold`)
)

// longList is the most constants of a string type that generated code compares a value
// with. A type that has more is an enum beyond doubt.
const longList = 12

// isEnum reports whether the values of t are those of its constants.
func (x Finder) isEnum(t types.Type) bool {
	t = types.Unalias(t)
	constants := x.constants(t)
	if len(constants) < 2 {
		return false
	}
	if shape.IsBasic(t, types.IsString) {
		return true // enumValues guards against a mistake
	}
	constants = slices.DeleteFunc(slices.Clone(constants), func(c load.Constant) bool { return hasWord(c.Name, boundWords) })
	if len(constants) < 2 {
		return false
	}
	numbered := slices.ContainsFunc(constants, func(c load.Constant) bool { return c.Iota })
	namesAValue := slices.ContainsFunc(constants, func(c load.Constant) bool { return !hasWord(c.Name, placeholderWords) })
	return numbered || namesAValue && (areCloseTogether(constants) || areNamedAfter(shape.Short(t), constants))
}

// constants returns those of t, if it is an integer or string type.
func (x Finder) constants(t types.Type) []load.Constant {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || !shape.IsBasic(t, types.IsInteger|types.IsString) {
		return nil
	}
	return x.Program.Constants(named.Obj())
}

// hidesItself reports whether t prints a mask in place of its contents. The String of an enum
// may say "hidden" and mean no such thing, unless its type is private, as an Email is.
func (x Finder) hidesItself(t types.Type) bool {
	if !x.Hides(t) {
		return false
	}
	return !x.isEnum(t) || !mayShow(privacy.Value{Types: typeNames(t)}, privacy.Enum)
}

func hasWord(name string, set []string) bool {
	return slices.ContainsFunc(privacy.Words(name), func(word string) bool { return slices.Contains(set, word) })
}

// areCloseTogether reports whether constants are literal numbers that leave few gaps, as
// 1, 2 and 4 do, and 100 and 2500 do not.
func areCloseTogether(constants []load.Constant) bool {
	var values []int64
	for _, c := range constants {
		value, exact := constant.Int64Val(constant.ToInt(c.Value))
		if !exact {
			return false
		}
		values = append(values, value)
	}
	return uint64(slices.Max(values)-slices.Min(values)) < uint64(2*len(values))
}

// areNamedAfter reports whether each of constants starts with a word of its type's name,
// as LevelDebug and LevelError do.
func areNamedAfter(typeName string, constants []load.Constant) bool {
	return !slices.ContainsFunc(constants, func(c load.Constant) bool {
		own := privacy.Words(c.Name)
		return len(own) < 2 || !slices.Contains(privacy.Words(typeName), own[0])
	})
}

// enumValues returns the values of a string enum that generated code must check against, or
// nil. Two constants do not prove that a type is an enum: a Username may have Admin and Guest.
func (x Finder) enumValues(t types.Type) (values []string) {
	constants := x.constants(t)
	if !shape.IsBasic(t, types.IsString) || len(constants) > longList {
		return nil
	}
	for _, c := range constants {
		if c.Value.Kind() == constant.String && !slices.Contains(values, constant.StringVal(c.Value)) {
			values = append(values, constant.StringVal(c.Value))
		}
	}
	if len(values) == 0 {
		return []string{""} // none is a literal, so no other value can be vouched for
	}
	return values
}
