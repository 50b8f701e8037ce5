package roles

import (
	"go/types"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file finds the caller's code in the arguments that are no callbacks themselves: a handler
// that is an interface, or a function in a field.

// findHiddenCallbacks returns those in v.
func (m *method) findHiddenCallbacks(v *model.Var) []*model.HiddenCallback {
	if isVisitor(v.Go) {
		return []*model.HiddenCallback{{Holding: model.Holding{Var: v, What: model.AVisitor}, Acts: true}}
	}
	elem := shape.Elem(v.Go)
	areOptions := elem != nil && (isOption(elem) || isNamedAsOption(elem))
	if shape.IsOption(v.Go) || areOptions {
		return nil
	}
	s := callbackSearch{m: m, v: v, seen: map[types.Type]bool{}}
	s.look(v.Go, callbackTrail{})
	return s.found
}

// hiddenCallback returns the first hidden callback in v that is such a thing, or nil.
func (m *method) hiddenCallback(what model.Thing, v *model.Var) *model.Holding {
	for _, c := range m.HiddenCallbacks {
		if c.Var == v && c.What == what {
			return &c.Holding
		}
	}
	return nil
}

// A callbackSearch looks through one parameter.
type callbackSearch struct {
	m     *method
	v     *model.Var
	seen  map[types.Type]bool
	found []*model.HiddenCallback
}

// A callbackTrail is the way from the parameter to a part of it.
type callbackTrail struct {
	fields    []string
	within    bool // the part is not the parameter itself
	inElement bool // of a slice or the like
	inRecord  bool // it is in a field of such an element, and so more likely stored than run
}

func (s *callbackSearch) look(t types.Type, tr callbackTrail) {
	isDatabase := isTransaction(t) || isQuerier(t)
	isInert := isData(t) || shape.IsContext(t) || shape.Name(t) == "net/http.Request"
	if isDatabase || isInert {
		return
	}
	// What a library's own method is given, such as gRPC's description of a stream, is not there to be run.
	mayAct := !tr.inRecord && s.m.Source != model.Known
	switch under := t.Underlying().(type) {
	case *types.Signature:
		s.add(tr, model.AFunction, mayAct && tr.within && functionActs(t, under, tr.fields))
	case *types.Interface:
		s.lookAtInterface(t, under, tr, mayAct)
	case interface{ Elem() types.Type }:
		if s.enter(t) {
			tr.within, tr.inElement = true, tr.inElement || !shape.IsPointer(t)
			s.look(under.Elem(), tr)
			delete(s.seen, t) // two fields may have this type
		}
	case *types.Struct:
		if !s.enter(t) {
			return
		}
		for field := range under.Fields() {
			if exported(field) {
				fields := append(slices.Clip(tr.fields), field.Name())
				s.look(field.Type(), callbackTrail{fields: fields, within: true, inElement: tr.inElement, inRecord: tr.inElement})
			}
		}
	}
}

// enter reports whether t is new to the search, which a type that holds itself would never end.
func (s *callbackSearch) enter(t types.Type) bool {
	isNew := !s.seen[t]
	s.seen[t] = true
	return isNew
}

func (s *callbackSearch) lookAtInterface(t types.Type, iface *types.Interface, tr callbackTrail, mayAct bool) {
	if !shape.IsInterface(t) || flow(t) != "" || s.m.TxnessOf(s.v) == model.IsTx {
		return
	}
	isHandedOutByBegin := slices.ContainsFunc(s.m.TxArguments, func(place *model.TxArgument) bool {
		return place.Var == s.v && place.IsParameter() && len(place.From) > 0
	})
	// A field or an element may be anything, so there its names must say that it is a handler.
	isHandler := isNamedAsHandler(t, iface) || !tr.within && canOnlyBeTold(t, iface)
	switch {
	case isHandler && mayAct && !isHandedOutByBegin:
		s.add(tr, model.AHandler, true)
	case !tr.within && slices.ContainsFunc(slices.Collect(iface.Methods()), takesSomething):
		s.add(tr, model.AnInterface, false) // one that has only getters is data
	}
}

func (s *callbackSearch) add(tr callbackTrail, what model.Thing, acts bool) {
	holding := model.Holding{Var: s.v, What: what, Within: tr.within, Field: strings.Join(tr.fields, ".")}
	s.found = append(s.found, &model.HiddenCallback{Holding: holding, Acts: acts})
}

const (
	// handlerNouns end the name of an interface that is handed things.
	handlerNouns wordList = `handler listener observer subscriber processor visitor walker callback sink consumer collector`

	// helperNouns end the name of one that may be told things again, and makes no calls to a store.
	helperNouns wordList = `logger log tracer span validator authorizer option opt filter spec specification criteria predicate
		scope query builder scanner unmarshaler decoder marshaler`
)

func isVisitor(t types.Type) bool {
	isNamedSo := hasSuffix(shape.Short(t), "Visitor", "Walker", "Callback", "Sink", "Consumer", "Collector")
	return shape.IsInterface(t) && (isNamedSo || shape.Has(t, "Visit"))
}

// isNamedAsHandler reports whether the name of the interface t, or of a method, says that it is handed things.
func isNamedAsHandler(t types.Type, iface *types.Interface) bool {
	methods := slices.Collect(iface.Methods())
	isCalledWithEvents := func(fn *types.Func) bool {
		isGetter := !takesSomething(fn) && !givesNothing(fn.Signature()) // as a user's Handle() string is
		return verbHas(splitWords(fn.Name())[0], handles) && !isGetter
	}
	isNamedSo := handlerNouns.has(lastWordOf(t)) && slices.ContainsFunc(methods, takesSomething)
	return isNamedSo || slices.ContainsFunc(methods, isCalledWithEvents) && !helperNouns.has(lastWordOf(t))
}

// canOnlyBeTold reports whether each method of the interface t that takes something is called for its
// effect. One that can be asked too, as a store can, is more likely there for its answers.
func canOnlyBeTold(t types.Type, iface *types.Interface) bool {
	methods := slices.DeleteFunc(slices.Collect(iface.Methods()), func(fn *types.Func) bool { return !takesSomething(fn) })
	isNotForEffect := func(fn *types.Func) bool {
		verb := splitWords(fn.Name())[0]
		isWriteWithResult := verbHas(verb, changes) && takesContext(fn.Signature())
		return verbHas(verb, reads|makesSureRead|assists) || !givesNothing(fn.Signature()) && !isWriteWithResult
	}
	return len(methods) > 0 && !slices.ContainsFunc(methods, isNotForEffect) && !helperNouns.has(lastWordOf(t))
}

// functionActs reports whether a function of type t, which fields lead to, is called for its effect.
func functionActs(t types.Type, sig *types.Signature, fields []string) bool {
	var words []string
	if len(fields) > 0 {
		words = splitWords(fields[len(fields)-1])
	}
	isNamedSo := anyVerbHas(words, handles) || handlerNouns.hasAny(words)
	isHelper := shape.IsOption(t) || anyVerbHas(words, assists) || helperNouns.hasAny(words)
	return isNamedSo || !isHelper && (givesNothing(sig) || takesContext(sig))
}

func lastWordOf(t types.Type) string {
	words := splitWords(shape.Short(types.Unalias(t)))
	return words[len(words)-1]
}

func takesSomething(fn *types.Func) bool { return fn.Signature().Params().Len() > 0 }

func takesContext(sig *types.Signature) bool {
	return sig.Params().Len() > 0 && shape.IsContext(sig.Params().At(0).Type())
}

// givesNothing reports whether sig has no result but an error.
func givesNothing(sig *types.Signature) bool {
	return sig.Results().Len() == 0 || sig.Results().Len() == 1 && shape.IsError(sig.Results().At(0).Type())
}
