package hooks

import (
	"context"
	"reflect"
	"sync/atomic"
)

// Exit is told that a call was refused if a typed Around hook fails without calling next. To
// notice that in generated code would cost each method several lines, and each call an
// allocation. So it is done here, by reflection, and only in a decorator that has both hooks.

// A typedRefusal is the error of a typed Around hook that has not called next. It goes no
// further than Around0, which takes the mark off.
type typedRefusal struct{ error }

// noticeTypedRefusals makes each typed Around hook among options mark its refusals.
func noticeTypedRefusals(options reflect.Value) {
	marks := false
	for i := range options.NumField() {
		if hook := options.Field(i); isTypedAround(options.Type().Field(i)) && !hook.IsNil() && returnsError(hook.Type()) {
			hook.Set(markingRefusals(reflect.ValueOf(hook.Interface())))
			marks = true
		}
	}
	if around := options.FieldByName("Around"); marks && around.IsNil() { // so that those calls go through Around0
		around.Set(reflect.ValueOf(func(ctx context.Context, _ string, next func(context.Context) error) error { return next(ctx) }))
	}
}

func returnsError(function reflect.Type) bool {
	return function.NumOut() > 0 && function.Out(function.NumOut()-1) == reflect.TypeFor[error]()
}

// markingRefusals returns a function that calls hook, whose first parameter is next.
func markingRefusals(hook reflect.Value) reflect.Value {
	return reflect.MakeFunc(hook.Type(), func(args []reflect.Value) []reflect.Value {
		var called atomic.Bool
		next := args[0]
		args[0] = reflect.MakeFunc(next.Type(), func(args []reflect.Value) []reflect.Value {
			called.Store(true)
			return forward(next, args)
		})
		results := forward(hook, args)
		last := len(results) - 1
		if err, failed := results[last].Interface().(error); failed && !called.Load() {
			results[last] = reflect.ValueOf(typedRefusal{err})
		}
		return results
	})
}

// forward calls function with args, as reflect.MakeFunc gives them.
func forward(function reflect.Value, args []reflect.Value) []reflect.Value {
	if function.Type().IsVariadic() {
		return function.CallSlice(args)
	}
	return function.Call(args)
}
