package text

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"text/template"

	sprig "github.com/go-task/slim-sprig/v3"

	"github.com/decogen/decogen/generator/model"
)

// unwanted are those of sprig's hermetic functions whose results still depend on
// the time, the machine or chance; and slice, which text/template has for strings too.
var unwanted = strings.Fields("ago durationRound toDate mustToDate randInt osBase osClean osDir osExt osIsAbs slice")

// library returns sprig's functions for lists, dictionaries and strings, made to
// take a template's data and to give the same output on every run.
var library = sync.OnceValue(func() template.FuncMap {
	functions := sprig.HermeticTxtFuncMap()
	for _, name := range unwanted {
		delete(functions, name)
	}
	functions["keys"] = func(dicts ...map[string]any) (keys []string) {
		for _, dict := range dicts {
			keys = append(keys, slices.Sorted(maps.Keys(dict))...)
		}
		return keys
	}
	functions["values"] = func(dict map[string]any) (values []any) {
		for _, key := range slices.Sorted(maps.Keys(dict)) {
			values = append(values, dict[key])
		}
		return values
	}
	for name, function := range functions {
		functions[name] = lenient(reflect.ValueOf(function)).Interface()
	}
	functions["has"] = has
	return functions
})

// has is sprig's, but compares a name as eq does.
func has(needle, list any) bool {
	for i, items := 0, reflect.ValueOf(list); (items.Kind() == reflect.Slice || items.Kind() == reflect.Array) && i < items.Len(); i++ {
		if reflect.DeepEqual(plain(items.Index(i).Interface()), plain(needle)) {
			return true
		}
	}
	return false
}

var (
	stringType = reflect.TypeFor[string]()
	dictType   = reflect.TypeFor[map[string]any]()
)

// lenient returns function, made to take a name or code for a string, and .Meta
// or .Vars for a dictionary.
func lenient(function reflect.Value) reflect.Value {
	t := function.Type()
	in := slices.Collect(t.Ins())
	for i, param := range in {
		if param == stringType || param == dictType {
			in[i] = reflect.TypeFor[any]()
		} else if param == reflect.SliceOf(dictType) && t.IsVariadic() {
			in[i] = reflect.TypeFor[[]any]()
		}
	}
	return reflect.MakeFunc(reflect.FuncOf(in, slices.Collect(t.Outs()), t.IsVariadic()), func(args []reflect.Value) []reflect.Value {
		for i, arg := range args {
			switch {
			case in[i] == t.In(i):
			case arg.Kind() == reflect.Slice:
				var dicts []map[string]any
				for _, dict := range arg.Interface().([]any) {
					dicts = append(dicts, plain(dict).(map[string]any)) // text/template reports a panic as the call's error
				}
				args[i] = reflect.ValueOf(dicts)
			default:
				args[i] = reflect.ValueOf(plain(arg.Interface()))
			}
		}
		if t.IsVariadic() {
			return function.CallSlice(args)
		}
		return function.Call(args)
	})
}

func plain(value any) any {
	switch value := value.(type) {
	case varName:
		return string(value)
	case typeParamName:
		return string(value)
	case model.Code:
		return string(value)
	case map[string]string:
		dict := map[string]any{}
		for key, text := range value {
			dict[key] = text
		}
		return dict
	}
	return value
}
