package roles

import (
	"go/types"
	"slices"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file finds the places in a method's arguments where a transaction may be.

// maxTxDepth is how many fields, elements or options deep a transaction is looked for.
const maxTxDepth = 4

// findTxArguments fills in the TxArguments of m, and notes which handles they can be given.
func (t *tracer) findTxArguments(m *method) {
	m.TxArguments = nil
	for _, v := range m.inputs {
		if callback(v) == nil {
			search := txSearch{tracer: t, m: m, v: v}
			search.look(v.Go, nil, 0)
		}
	}
}

// A txSearch looks through one parameter.
type txSearch struct {
	*tracer
	m *method
	v *model.Var
}

// look adds the places in a value of type t, which fields lead to. Generated code can read them.
func (s *txSearch) look(t types.Type, fields []string, depth int) {
	if depth > maxTxDepth || shape.IsContext(t) || shape.IsError(t) {
		return
	}
	if place := s.placeFor(t, fields); place != nil {
		s.add(place)
		if place.Is == model.MaybeTx && isNamedAsOption(t) {
			s.lookHidden(t, trail{fields: fields, depth: depth, presumed: true})
		}
		return
	}
	if _, isHandle := s.handlesFor(shape.Pointee(t)); isHandle && shape.IsPointer(t) {
		// A pointer to a copy of the handle cannot be traced back to its begin.
		s.add(&model.TxArgument{Var: s.v, Fields: fields, Go: shape.Pointee(t), Is: model.MaybeTx, Hidden: true})
		return
	}
	switch under := shape.Pointee(t).Underlying().(type) {
	case *types.Slice:
		if !shape.IsPointer(t) {
			s.look(under.Elem(), fields, depth+1)
		}
	case *types.Struct:
		for field := range under.Fields() {
			switch {
			case field.Exported():
				s.look(field.Type(), append(slices.Clip(fields), field.Name()), depth+1)
			case s.isOurs(field) && depth <= 1:
				s.lookHiddenInField(field, trail{depth: depth})
			case isNamedAsOption(t) || isNamedAsTransaction(field) && depth <= 1:
				s.lookHiddenInField(field, trail{fields: fields, depth: depth, presumed: true})
			}
		}
	case *types.Map, *types.Array, *types.Signature, *types.Interface:
		if len(fields) == 0 {
			s.lookHidden(t, trail{depth: depth})
		} else if isNamedAsOption(t) {
			s.lookHidden(t, trail{fields: fields, depth: depth, presumed: true})
		}
	}
}

// placeFor returns the place that a value of type t is, or nil if it cannot be a transaction.
func (s *txSearch) placeFor(t types.Type, fields []string) *model.TxArgument {
	isParameter := len(fields) == 0 && types.Identical(t, s.v.Go)
	from, isSameType := s.handlesFor(t)
	is := s.m.txnessOfType(t)
	byType := is >= model.LikelyTx
	switch {
	case isSameType && is < model.LikelyTx && !shape.IsAny(t):
		is = model.IsTx
	case is == model.NoTx && len(from) > 0 && shape.IsPointer(t):
		is = model.MaybeTx // only the very value that was handed out counts
	case is != model.MaybeTx || isParameter:
	// Any interface may have a transaction in it, but to look into each field and each option
	// would slow down many calls for the sake of very few.
	case s.v.Variadic && len(fields) == 0 && (shape.IsAny(t) || len(from) > 0):
	case len(fields) > 0 && (len(from) > 0 && !shape.IsAny(t) || transactionWords.hasAny(splitWords(fields[len(fields)-1]))):
	default:
		return nil
	}
	if is == model.NoTx {
		return nil
	}
	return &model.TxArgument{Var: s.v, Fields: fields, Go: t, Is: is, ByType: byType}
}

// add adds place to the method, and links it with the handles that fit it.
func (s *txSearch) add(place *model.TxArgument) {
	s.m.TxArguments = append(s.m.TxArguments, place)
	for _, begin := range s.begins {
		for _, h := range begin.Begins.Handles {
			// An argument of type any is far more often data, unless the handle is of that type too.
			if s.fits(h, place.Go) && (!shape.IsAny(place.Go) || shape.IsAny(h.Var.Go)) {
				h.PassedBack = h.PassedBack || !place.Hidden
				place.From = append(place.From, begin.Method)
			}
		}
	}
}

// handlesFor returns the handles that fit a value of type t, and whether t is the very type of one
// that is a transaction by its type.
func (s *txSearch) handlesFor(t types.Type) (handles []*model.Handle, isSameType bool) {
	for _, begin := range s.begins {
		for _, h := range begin.Begins.Handles {
			if s.fits(h, t) {
				handles = append(handles, h)
				isSameType = isSameType || types.Identical(h.Var.Go, t) && begin.isTransactionByType(h)
			}
		}
	}
	return handles, isSameType
}

// isTransactionByType reports whether each value of the type of h, which m hands out, can be taken
// for a transaction. What a doubtful begin returns cannot, and nor can the *Account in
// func(ctx, *Account), where the context is enough to carry the transaction.
func (m *method) isTransactionByType(h *model.Handle) bool {
	isContext := func(other *model.Handle) bool { return other.Var.IsContext }
	isBesideContext := m.Begins.InCallback() && slices.ContainsFunc(m.Begins.Handles, isContext)
	return !m.isDoubtfulBegin() && (!isBesideContext || m.isClearlyTransaction(h.Var))
}

// fits reports whether a value of type t can be h, in a way that says so. A plain string can be
// the ID of a transaction, but so can every other string. A value of the target's own type is a
// transaction only if the target is.
func (s *txSearch) fits(h *model.Handle, t types.Type) bool {
	handed := types.Unalias(h.Var.Go)
	_, isDefined := handed.(*types.Named)
	_, isParameter := handed.(*types.TypeParam)
	isDistinct := isDefined || isParameter || shape.IsPointer(handed) || shape.IsInterface(handed)
	if !isDistinct || h.Var.IsContext || h.IsEnd || s.m.isOwnType(t) && !s.m.receiver.Receiver.Transaction {
		return false
	}
	return types.Identical(handed, t) || shape.IsInterface(t) && types.AssignableTo(handed, t)
}

// txnessOfType says whether a value of type t is a transaction, by that type alone.
func (m *method) txnessOfType(t types.Type) model.Txness {
	switch {
	case shape.IsError(t) || m.isOwnType(t) && !m.receiver.Receiver.Transaction:
		return model.NoTx
	case isTransaction(t) && (shape.IsInterface(t) || shape.IsPointer(t) || shape.Name(t) != ""):
		return model.IsTx
	case isQuerier(t):
		return model.LikelyTx
	case shape.IsInterface(t) && flow(t) == "":
		return model.MaybeTx
	}
	return model.NoTx
}
