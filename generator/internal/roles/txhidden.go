package roles

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file finds a transaction in the parts of an argument that generated code cannot read: in
// what an option sets, and in unexported fields.

// A trail is the way from a parameter to such a part.
type trail struct {
	fields []string // that generated code can follow, before it loses sight
	depth  int
	// inOption is set within what an option sets, and home is the package that declares that.
	inOption bool
	home     *types.Package
	presumed bool // as in a model.TxArgument
}

func (tr trail) deeper() trail {
	tr.depth++
	return tr
}

// lookHidden adds a place if a value of type t holds what is certainly a transaction.
func (s *txSearch) lookHidden(t types.Type, tr trail) {
	if tr.depth > maxTxDepth {
		return
	}
	from, _ := s.handlesFor(t)
	isHandedOut := len(from) > 0 && !shape.IsAny(t)
	if hasCommitAndRollback(t) && !s.m.isOwnType(t) || isHandedOut {
		s.addHidden(t, tr)
		return
	}
	switch under := t.Underlying().(type) {
	case *types.Pointer:
		s.lookHidden(under.Elem(), tr)
	case interface{ Elem() types.Type }:
		s.lookHidden(under.Elem(), tr.deeper())
	case *types.Signature:
		tr.inOption = tr.inOption || isOption(t)
		for param := range under.Params().Variables() {
			s.lookHidden(param.Type(), tr.deeper())
		}
	case *types.Interface:
		if under.NumMethods() != 1 {
			return
		}
		if apply := under.Method(0); !apply.Exported() || isNamedAsOption(t) {
			tr.presumed = tr.presumed || apply.Exported()
			s.lookHidden(apply.Type(), tr.deeper())
		}
	case *types.Struct:
		for field := range under.Fields() {
			if tr.inOption && tr.home == nil {
				tr.home = field.Pkg()
			}
			s.lookHiddenInField(field, tr)
		}
	}
}

// lookHiddenInField is lookHidden for a field of a struct that tr leads to.
//
// Another package's data often keeps the client that it came from. So an unexported field there
// counts only if an option of that package sets it, or if its name says what it is.
func (s *txSearch) lookHiddenInField(field *types.Var, tr trail) {
	isForeign := !field.Exported() && !s.isOurs(field)
	isSetByOption := field.Pkg() == tr.home || isOption(field.Type())
	if !isForeign || isSetByOption {
		inner := tr.deeper()
		inner.presumed = tr.presumed || isForeign
		s.lookHidden(field.Type(), inner)
	}
	t := field.Type()
	canBeOne := hasCommitAndRollback(t) || isQuerier(t) || tr.inOption && shape.IsAny(t)
	if isNamedAsTransaction(field) && canBeOne {
		tr.presumed = true
		s.addHidden(t, tr)
	}
}

// addHidden adds the place that tr leads to, unless a hidden place covers it already.
func (s *txSearch) addHidden(t types.Type, tr trail) {
	coversIt := func(place *model.TxArgument) bool {
		isSamePlace := place.Var == s.v && slices.Equal(place.Fields, tr.fields)
		isAsCertain := !place.Presumed || tr.presumed
		return place.Hidden && isSamePlace && isAsCertain
	}
	if !slices.ContainsFunc(s.m.TxArguments, coversIt) {
		s.add(&model.TxArgument{Var: s.v, Fields: tr.fields, Go: t, Is: model.MaybeTx, Hidden: true, Presumed: tr.presumed})
	}
}

// isOurs reports whether field is declared in the target's package.
func (s *txSearch) isOurs(field *types.Var) bool {
	return field.Pkg() != nil && field.Pkg().Path() == s.root.Package
}

func isNamedAsTransaction(field *types.Var) bool {
	return transactionWords.hasAny(splitWords(field.Name()))
}

// isNamedAsOption reports whether t is an option by its name, be it a function, an interface or a struct.
func isNamedAsOption(t types.Type) bool {
	return shape.IsOption(t) || hasSuffix(strings.ToLower(shape.Short(t)), "option", "opt")
}
