package roles

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds the questions that rules ask about what a method takes and gives.
// Contexts do not count as inputs, and the error does not count as a result.

// A typeKind is a rough class of types. Each value has one, and aString|anInteger stands
// for either.
type typeKind uint

const (
	aVariadic typeKind = 1 << iota // of whatever type
	aDuration
	aString
	anInteger
	aBool
	aByteSlice
	aSlice // of anything but bytes
	anEmptyInterface
	anInterface // with methods
	aPointer
	aFunction
	anotherValue // such as a struct, a map or a float

	anything = ^typeKind(0)
)

func kindOf(v *model.Var) typeKind {
	switch t := v.Go; {
	case v.Variadic:
		return aVariadic
	case shape.Name(t) == "time.Duration":
		return aDuration
	case shape.IsBasic(t, types.IsString):
		return aString
	case shape.IsBasic(t, types.IsInteger):
		return anInteger
	case shape.IsBasic(t, types.IsBoolean):
		return aBool
	case shape.IsBytes(t):
		return aByteSlice
	case shape.IsAny(t):
		return anEmptyInterface
	case shape.IsInterface(t):
		return anInterface
	}
	switch v.Go.Underlying().(type) {
	case *types.Slice:
		return aSlice
	case *types.Pointer:
		return aPointer
	case *types.Signature:
		return aFunction
	}
	return anotherValue
}

func isKind(v *model.Var, kind typeKind) bool { return kindOf(v)&kind != 0 }

// allAre reports whether each of vars is of the kind. It is true if there are none.
func allAre(vars []*model.Var, kind typeKind) bool {
	return !slices.ContainsFunc(vars, func(v *model.Var) bool { return !isKind(v, kind) })
}

func (m *method) hasContext() bool { return m.Context != nil }
func (m *method) hasInputs() bool  { return len(m.inputs) > 0 }
func (m *method) hasResults() bool { return len(m.Values()) > 0 }
func (m *method) canFail() bool    { return m.Error != nil }

// takes reports whether m has exactly one input for each of the kinds, in order.
func (m *method) takes(kinds ...typeKind) bool { return slices.EqualFunc(m.inputs, kinds, isKind) }

// takesFirst reports whether m has a first input, and it is of the kind.
func (m *method) takesFirst(kind typeKind) bool { return m.hasInputs() && isKind(m.inputs[0], kind) }

// gives reports whether m has exactly one result for each of the kinds, in order.
func (m *method) gives(kinds ...typeKind) bool { return slices.EqualFunc(m.Values(), kinds, isKind) }

// takesOnly reports whether m has one input, of the kind, and no context or result, as
// Decode(v any) error does.
func (m *method) takesOnly(kind typeKind) bool {
	return m.takes(kind) && !m.hasContext() && !m.hasResults()
}

// movesBuffer reports whether m takes a slice, and says how far it got through it.
func (m *method) movesBuffer() bool {
	return m.takes(aByteSlice|aSlice) && m.gives(anInteger) && m.canFail()
}

// takesSubject reports whether m has an input that says what the call is about.
func (m *method) takesSubject() bool { return slices.ContainsFunc(m.inputs, isSubject) }

// isSubject is false of an input that says only how or why a call is to be made.
func isSubject(v *model.Var) bool {
	saysHow := isKind(v, aVariadic|aDuration|aBool) || strings.HasSuffix(shape.Short(v.Go), "Options")
	saysWhy := shape.IsError(v.Go) || v.Name == "code" || v.Name == "reason"
	return !saysHow && !saysWhy
}

// takesAtMostTwoKeys reports whether m takes up to two strings or integers, and nothing
// else but options.
func (m *method) takesAtMostTwoKeys() bool {
	keys := m.inputs
	if n := len(keys); n > 0 && keys[n-1].Variadic {
		keys = keys[:n-1]
	}
	return len(keys) <= 2 && allAre(keys, aString|anInteger)
}

// itemName returns the name of the type of v, or of its elements: User for a []*User.
func itemName(v *model.Var) string {
	if elem := shape.Elem(v.Go); elem != nil {
		return shape.Short(elem)
	}
	return shape.Short(v.Go)
}

func isMap(t types.Type) bool {
	_, ok := t.Underlying().(*types.Map)
	return ok
}

// inputNames returns the names of the inputs of m, and of the fields of those that are structs.
func (m *method) inputNames() (names []string) {
	for _, v := range m.inputs {
		names = append(names, v.Name)
		if structure, ok := shape.Pointee(v.Go).Underlying().(*types.Struct); ok {
			for field := range structure.Fields() {
				names = append(names, field.Name())
			}
		}
	}
	return names
}
