package scaffold

import (
	"cmp"
	"go/types"
	"slices"

	. "github.com/dave/jennifer/jen"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
	"github.com/decogen/decogen/templates/internal/code"
)

// This file writes what a call has to show once it has returned.

// ShownResults is the code that shows the results of a call, and the IDs that it has filled into its arguments.
type ShownResults struct {
	// Before holds the statements that must come before the call.
	Before Code
	// Attrs are the attributes, for after [Method.Assign].
	Attrs []Code
	// HasGaps is set if some of those may be empty, which Present of the support package then drops.
	HasGaps bool
}

// ShowResults is [Method.EachAttr] for the results, with all that depends on how the call has gone.
// wanted, unless it is nil, is the condition before the call that the results of a success will be shown.
func (m *Method) ShowResults(holder, wanted Code) ShownResults {
	shown := ShownResults{Attrs: m.EachAttr(m.Results, holder)}
	if m.Error != nil && m.d.Target.Edition.OmitsZeroResults {
		for i, v := range m.shown(m.Results) {
			shown.Attrs[i], shown.HasGaps = m.d.Support("UnlessZero").Call(m.Failure(), code.Of(v.Ident), shown.Attrs[i]), true
		}
	}

	var before []Code
	variables := names.Scope{}
	for _, v := range m.Params {
		if v.Filled == nil {
			continue
		}
		lacksID := Id(variables.Take("lacksID"))
		before = append(before, code.Src("$ := $", lacksID, m.lacksID(v.Filled, wanted)))
		shown.Attrs, shown.HasGaps = append(shown.Attrs, m.rendererWith(holder).newID(v.Filled, lacksID)), true
	}
	shown.Before = code.Lines(before...)
	return shown
}

// lacksID writes the condition that the argument p is there, and has no ID yet. Only then is it
// read again after the call, since a record that has an ID may be shared by then.
func (m *Method) lacksID(p *model.Part, wanted Code) Code {
	unset := m.waysToBeUnset(p.Fields[0])
	if len(unset) > 1 {
		unset = []Code{Parens(code.Either(unset...))}
	}
	return code.All(cmp.Or(wanted, Code(Null())), code.NoneNil(p.Needs), unset[0])
}

// waysToBeUnset writes the conditions, of which one holds if the field id has no value.
func (m *Method) waysToBeUnset(id *model.Part) (conditions []Code) {
	for _, pointer := range id.Needs {
		conditions = append(conditions, code.IsNil(code.Of(pointer)))
	}
	switch v := id.Value; {
	case slices.Contains(id.Needs, v.Ident): // it is itself that pointer
		return conditions
	case shape.IsBasic(v.Go, types.IsString):
		return append(conditions, code.Src(`$ == ""`, code.Of(v.Ident)))
	case shape.IsBasic(v.Go, types.IsNumeric):
		return append(conditions, code.Src("$ == 0", code.Of(v.Ident)))
	default:
		return append(conditions, m.d.Support("IsZero").Call(code.Of(v.Ident)))
	}
}

// newID writes the attribute of the ID that a call has filled into p. After an error it is not
// read: the record may not exist, and an attempt that was given up may still be writing to it.
//
//	func decogenStoreNewIDOfUser(v *decogen.Scalars, key string, user *User, mayBeNew bool) slog.Attr {
//		if !mayBeNew || user.ID == 0 {
//			return slog.Attr{}
//		}
//		return decogen.Group(key, slog.Int("ID", user.ID))
//	}
func (r renderer) newID(p *model.Part, lackedID Code) Code {
	m, f := r.m, newPartFunc(p)
	id, within := f.part.Fields[0], renderer{m: m, values: Id("v"), pointer: Id("v")}
	function := m.declarePartFunc(f, "NewIDOf", "returns the ID, if any, that a call has given", code.Src(`
		(v *$, key string, $, mayBeNew bool) $slog.Attr {
			if !mayBeNew || $ {
				return $slog.Attr{}
			}
			return $(key, $)
		}`,
		m.valuesType(true), f.param, code.Either(m.waysToBeUnset(id)...), m.d.Support("Group"), within.leaf(id, Lit(id.Key))))
	if m.Error != nil {
		lackedID = code.All(lackedID, code.IsNil(m.Failure()))
	}
	return function.Call(r.valuesPointer(), Lit(p.Key), f.argument, lackedID)
}
