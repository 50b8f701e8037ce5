package txs

import (
	"container/list"
	"context"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/decogen/decogen/support/calls"
)

// This file recognizes a transaction that is passed as an argument.

// handedOut holds the open transactions by the values that their begins have handed out.
// It is shared by all layers, since one may hand out what another is passed.
var handedOut struct {
	count atomic.Int64 // of the entries, so that a call need not lock to find that there are none
	sync.RWMutex
	txs       map[any][]*Tx // a slice in it is never changed in place
	abandoned list.List     // of *Tx, the oldest first
}

// Hand says that the begin hands out value, which stands for tx in an argument until tx ends.
func (tx *Tx) Hand(value any) {
	tx.mu.Lock()
	defer tx.mu.Unlock()
	// Only the return of a begin can undo this for a value that cannot be told from others of its type.
	if tx.finished || !NotNil(value) || !canBeCompared(value) && !tx.inCallback {
		return
	}
	tx.register(keyOf(value))
	tx.watchContext()
}

// register puts tx in handedOut. tx.mu is held.
func (tx *Tx) register(key any) {
	tx.values = append(tx.values, key)
	handedOut.Lock()
	defer handedOut.Unlock()
	if handedOut.txs == nil {
		handedOut.txs = map[any][]*Tx{}
	}
	handedOut.txs[key] = append(slices.Clip(handedOut.txs[key]), tx)
	handedOut.count.Add(1)
}

// unregister undoes register. tx.mu is held.
func (tx *Tx) unregister(key any) {
	handedOut.Lock()
	defer handedOut.Unlock()
	if all := handedOut.txs[key]; len(all) == 1 {
		delete(handedOut.txs, key)
	} else {
		i := slices.Index(all, tx)
		handedOut.txs[key] = slices.Concat(all[:i], all[i+1:])
	}
	handedOut.count.Add(-1)
}

func canBeCompared(value any) bool { return calls.Same(value, value) }

// keyOf returns the key of value in handedOut. One that cannot be compared goes by its type, so
// that any value of that type counts as inside the transaction.
func keyOf(value any) any {
	if canBeCompared(value) {
		return value
	}
	return reflect.TypeOf(value)
}

// forgetValues undoes Hand. tx.mu is held.
func (tx *Tx) forgetValues() {
	tx.endCustody()
	for _, key := range tx.values {
		tx.unregister(key)
	}
	tx.values = nil
}

// findByValue returns the transactions that value stands for. It may be inside decorators, or
// be a slice of such values.
func findByValue(value any) (found []*Tx) {
	if handedOut.count.Load() == 0 {
		return nil
	}
	if slice := reflect.ValueOf(value); slice.Kind() == reflect.Slice && slice.Type().Elem().Kind() != reflect.Uint8 {
		for i := 0; i < slice.Len(); i++ {
			found = append(found, findByValue(slice.Index(i).Interface())...)
		}
		return found
	}
	for ; value != nil; value = unwrap(value) {
		found = append(found, handedOutAs(value)...)
	}
	return found
}

func handedOutAs(value any) []*Tx {
	if handedOut.count.Load() == 0 || !NotNil(value) {
		return nil
	}
	handedOut.RLock()
	defer handedOut.RUnlock()
	found := handedOut.txs[keyOf(value)]
	if at, isPointer := addressOf(value); isPointer && handedOut.abandoned.Len() > 0 {
		found = append(slices.Clip(found), handedOut.txs[at]...)
	}
	return found
}

// FinishArgument is [Tx.Finish] for a Commit or Rollback that is given the transaction as value.
func (s *Scope) FinishArgument(value any) { s.FinishArgumentWith(value, nil) }

// FinishArgumentWith is to [Scope.FinishArgument] as [Tx.FinishWith] is to [Tx.Finish].
func (s *Scope) FinishArgumentWith(value any, err error) {
	for _, tx := range findByValue(value) {
		if tx.scope == s {
			tx.FinishWith(err)
		}
	}
}

// Is reports whether value, whose type leaves that open, is a transaction: whether it has a
// Commit and a Rollback, or was handed out by a begin that has not ended. Decorators around
// it make no difference.
func Is[T any](value T) bool {
	for layer := any(value); layer != nil; {
		if hasCommitAndRollback(layer) || len(handedOutAs(layer)) > 0 {
			return NotNil(layer)
		}
		if _, isDecorator := layer.(decorator); !isDecorator {
			return false
		}
		if same, ok := layer.(interface{ Unwrap() T }); ok { // which needs no reflection
			layer = same.Unwrap()
		} else {
			layer = unwrap(layer)
		}
	}
	return false
}

func hasCommitAndRollback(value any) bool {
	switch value.(type) {
	case interface{ Commit() error }, interface{ Commit(context.Context) error }:
	default:
		return false
	}
	switch value.(type) {
	case interface{ Rollback() error }, interface{ Rollback(context.Context) error }, interface{ Rollback() },
		interface{ Abort() error }, interface{ Abort(context.Context) error }, interface{ Abort() }, interface{ Discard() }:
		return true
	}
	return false
}

// A decorator is a layer that decogen has generated.
type decorator interface{ DecogenKind() string }

// unwrap returns what is inside value if that is a decorator, of whatever interface, or else nil.
func unwrap(value any) any {
	if _, isDecorator := value.(decorator); !isDecorator || !NotNil(value) {
		return nil
	}
	if followed, ok := value.(interface {
		DecogenLayer() (owner, maker, below any)
	}); ok {
		_, _, below := followed.DecogenLayer()
		return below
	}
	method := reflect.ValueOf(value).MethodByName("Unwrap")
	if !method.IsValid() || method.Type().NumIn() != 0 || method.Type().NumOut() != 1 {
		return nil
	}
	return method.Call(nil)[0].Interface()
}

// NotNil reports whether value is neither nil nor a nil pointer.
func NotNil(value any) bool {
	v := reflect.ValueOf(value)
	return v.IsValid() && (v.Kind() != reflect.Pointer || !v.IsNil())
}

// IsSet reports whether value is other than nil, a nil pointer or the zero value of its type.
func IsSet[T any](value T) bool {
	v := reflect.ValueOf(&value).Elem()
	if v.Kind() == reflect.Interface {
		return NotNil(value)
	}
	return !v.IsZero()
}

// Fields returns the exported fields of value at path that are set. A slice stands for each of its elements,
// and a nil pointer for none.
func Fields(value any, path ...string) []any { return appendFields(nil, reflect.ValueOf(value), path) }

func appendFields(found []any, v reflect.Value, path []string) []any {
	switch kind := v.Kind(); {
	case !v.IsValid():
	case kind == reflect.Slice:
		for i := 0; i < v.Len(); i++ {
			found = appendFields(found, v.Index(i), path)
		}
	case len(path) == 0 && v.IsZero():
	case len(path) == 0:
		found = append(found, v.Interface())
	case kind == reflect.Pointer:
		found = appendFields(found, v.Elem(), path)
	default:
		found = appendFields(found, v.FieldByName(path[0]), path[1:])
	}
	return found
}
