package keys

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// valuesOf returns different values of type t, the zero value among them.
func valuesOf(t reflect.Type) []reflect.Value {
	values := []reflect.Value{reflect.Zero(t)}
	if t.Kind() == reflect.Slice {
		for _, elem := range valuesOf(t.Elem()) {
			values = append(values, reflect.Append(reflect.Zero(t), elem))
		}
		return values
	}
	for _, sample := range samples {
		if v := reflect.ValueOf(sample); v.Type().AssignableTo(t) {
			values = append(values, v)
		}
	}
	return values
}

// wrap returns the cached Get of s, or the zero Value if Wrap insists on a key function that it lacks.
// The key function is right, since it tells apart all the calls that the test makes.
func wrap(s store, hasKey bool, call *int) (get reflect.Value) {
	defer func() {
		if p := recover(); p != nil && (hasKey || !strings.Contains(fmt.Sprint(p), "GetKey")) {
			panic(p)
		}
	}()
	cache := reflect.ValueOf(s.newCache())
	if key := cache.Elem().FieldByName("GetKey"); key.IsValid() && hasKey {
		key.Set(reflect.MakeFunc(key.Type(), func([]reflect.Value) []reflect.Value {
			return []reflect.Value{reflect.ValueOf(fmt.Sprint(*call))}
		}))
	}
	return cache.MethodByName("Wrap").Call([]reflect.Value{reflect.ValueOf(s.base)})[0].MethodByName("Get")
}

func combinations(get reflect.Type, ctx reflect.Value) [][]reflect.Value {
	calls := [][]reflect.Value{{ctx}}
	for i := 1; i < get.NumIn(); i++ {
		var longer [][]reflect.Value
		for _, args := range calls {
			for _, v := range valuesOf(get.In(i)) {
				longer = append(longer, append(slices.Clone(args), v))
			}
		}
		calls = longer
	}
	return calls
}

func TestNoTwoCallsShareAResult(t *testing.T) {
	hits, withoutKey := 0, 0
	for _, s := range stores {
		for _, hasKey := range []bool{false, true} {
			var call int
			get := wrap(s, hasKey, &call)
			if !get.IsValid() {
				continue
			}
			if !hasKey {
				withoutKey++
			}
			invoke := get.Call
			if get.Type().IsVariadic() {
				invoke = get.CallSlice
			}
			calls, loadedFor := combinations(get.Type(), reflect.ValueOf(t.Context())), map[int64]int{}
			for i := range 2 * len(calls) {
				call = i % len(calls)
				result := invoke(calls[call])[0].Int()
				first, isHit := loadedFor[result]
				if isHit && first != call {
					t.Errorf("%s: %v got the result of %v", s.methods, calls[call][1:], calls[first][1:])
					break
				}
				if loadedFor[result] = call; isHit {
					hits++
				}
			}
		}
	}
	if hits < len(stores) || withoutKey < len(stores)/4 {
		t.Errorf("with %d hits, and %d stores that need no key function, this proves little", hits, withoutKey)
	}
}
