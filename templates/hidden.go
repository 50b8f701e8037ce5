package templates

import (
	"go/types"
	"slices"
	"strings"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file is for the kinds that must leave a call alone if it is given a handler, or other code of the
// caller's that generated code cannot see run.

// actingCallbacks returns the hidden callbacks of m that may have effects, and make calls of their own.
func actingCallbacks(m *Method) []*model.HiddenCallback {
	return slices.DeleteFunc(slices.Clone(m.HiddenCallbacks), func(c *model.HiddenCallback) bool { return !c.Acts })
}

// givenHiddenCallback writes the condition that a call of m is given one of those, and names them:
//
//	h != nil || opts != nil && opts.OnRow != nil
//
// It returns nil if m has none, or if --force has overruled that.
func givenHiddenCallback(m *Method) (condition Code, names string) {
	if m.Forced[m.Decorator().KindName()] {
		return nil, ""
	}
	var conditions []Code
	var paths []string
	for _, c := range actingCallbacks(m) {
		conditions = append(conditions, hasCallback(c, m.Decorator().Target.Output))
		paths = append(paths, strings.TrimSuffix(c.Var.Name+"."+c.Field, "."))
	}
	if len(conditions) == 0 {
		return nil, ""
	}
	return code.Either(conditions...), strings.Join(paths, " or ")
}

// hasCallback writes the condition that a call has c. Where code in the package output cannot read
// that far, it takes the call to have it.
func hasCallback(c *model.HiddenCallback, output string) Code {
	value, t := code.Of(c.Var.Ident), c.Var.Go
	var conditions []Code
	for name := range strings.FieldsFuncSeq(c.Field, func(r rune) bool { return r == '.' }) {
		structure, isStruct := shape.Pointee(t).Underlying().(*types.Struct)
		if !isStruct {
			break
		}
		fields := slices.Collect(structure.Fields())
		field := fields[slices.IndexFunc(fields, func(f *types.Var) bool { return f.Name() == name })]
		if !field.Exported() && field.Pkg().Path() != output {
			break
		}
		if shape.IsPointer(t) {
			conditions = append(conditions, code.NotNil(value))
		}
		value, t = Add(value).Dot(name), field.Type()
	}
	switch t.Underlying().(type) {
	case *types.Slice, *types.Map:
		conditions = append(conditions, Len(value).Op(">").Lit(0))
	case *types.Pointer, *types.Signature, *types.Interface, *types.Chan:
		conditions = append(conditions, code.NotNil(value))
	}
	if len(conditions) == 0 {
		return True()
	}
	return code.All(conditions...)
}
