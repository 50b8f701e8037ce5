package tapes

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// decode sets v from what tapeEncoder wrote, as parsed by
// parseJSON.
func decode(tree any, v reflect.Value) error {
	t := v.Type()
	if tree == nil && nilable(t) {
		return nil
	}
	switch {
	case t == reflect.TypeFor[time.Time]():
		return decodeTime(tree, v)
	case t.Kind() == reflect.Pointer:
		if list, ok := tree.([]any); nilable(t.Elem()) {
			if !ok || len(list) != 1 {
				return misfit(t)
			}
			tree = list[0]
		}
		v.Set(reflect.New(t.Elem()))
		return decode(tree, v.Elem())
	}
	switch tree := tree.(type) {
	case bool:
		if t.Kind() == reflect.Bool {
			v.SetBool(tree)
			return nil
		}
	case json.Number:
		return decodeNumber(tree.String(), v)
	case string:
		return decodeString(tree, v)
	case []any:
		return decodeList(tree, v)
	case map[string]any:
		return decodeObject(tree, v)
	}
	return misfit(t)
}

// parseJSON parses JSON, keeping the digits of its numbers and giving each one spelling.
func parseJSON(data []byte) (tree any, err error) {
	decoder := json.NewDecoder(strings.NewReader(string(data)))
	decoder.UseNumber()
	err = decoder.Decode(&tree)
	return respell(tree), err
}

func misfit(t reflect.Type) error { return fmt.Errorf("the value does not fit a %s", t) }

func decodeNumber(text string, v reflect.Value) (err error) {
	switch {
	case v.CanInt():
		var n int64
		n, err = strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(n)
	case v.CanUint():
		var n uint64
		n, err = strconv.ParseUint(text, 10, v.Type().Bits())
		v.SetUint(n)
	case v.CanFloat():
		var f float64
		f, err = strconv.ParseFloat(text, v.Type().Bits())
		v.SetFloat(f)
	default:
		return misfit(v.Type())
	}
	return err
}

func decodeString(text string, v reflect.Value) error {
	switch {
	case v.Kind() == reflect.String:
		v.SetString(text)
		return nil
	case v.CanFloat():
		return decodeNumber(text, v)
	case isBytes(v.Type()):
		var data []byte
		err := convertJSON(text, &data)
		v.SetBytes(data)
		return err
	case v.Kind() == reflect.Struct && v.CanInterface():
		if unmarshaler, ok := v.Addr().Interface().(encoding.TextUnmarshaler); ok {
			return unmarshaler.UnmarshalText([]byte(text))
		}
	}
	return misfit(v.Type())
}

func decodeList(list []any, v reflect.Value) error {
	t := v.Type()
	switch {
	case v.CanComplex():
		var parts [2]float64
		err := decodeList(list, reflect.ValueOf(&parts).Elem())
		v.SetComplex(complex(parts[0], parts[1]))
		return err
	case t.Kind() == reflect.Map:
		v.Set(reflect.MakeMap(t))
		for _, item := range list {
			pair, ok := item.([]any)
			if !ok || len(pair) != 2 {
				return misfit(t)
			}
			if err := decodeEntry(pair[0], pair[1], v); err != nil {
				return err
			}
		}
		return nil
	case t.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(t, len(list), len(list)))
	case t.Kind() != reflect.Array || t.Len() != len(list):
		return misfit(t)
	}
	for i, item := range list {
		if err := decode(item, v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func decodeEntry(keyTree, valueTree any, m reflect.Value) error {
	key, value := reflect.New(m.Type().Key()).Elem(), reflect.New(m.Type().Elem()).Elem()
	if err := errors.Join(decode(keyTree, key), decode(valueTree, value)); err != nil {
		return err
	}
	if !key.Comparable() {
		return misfit(m.Type())
	}
	m.SetMapIndex(key, value)
	return nil
}

func decodeObject(object map[string]any, v reflect.Value) error {
	switch t := v.Type(); t.Kind() {
	case reflect.String:
		var data []byte
		if _, ok := object["base64"].(string); !ok {
			return misfit(t)
		}
		err := convertJSON(object["base64"], &data)
		v.SetString(string(data))
		return err
	case reflect.Map:
		v.Set(reflect.MakeMap(t))
		for key, item := range object {
			if err := decodeEntry(key, item, v); err != nil {
				return err
			}
		}
		return nil
	case reflect.Struct:
		for name, item := range object {
			field, ok := t.FieldByName(name)
			if !ok || len(field.Index) > 1 || !settable(field) {
				return fmt.Errorf("a %s has no field %s", t, name)
			}
			if err := decode(item, v.Field(field.Index[0])); err != nil {
				return err
			}
		}
		return nil
	case reflect.Interface:
		name, _ := object["type"].(string)
		if dynamic := typeNamed(name); dynamic != nil && dynamic.Implements(t) {
			value := reflect.New(dynamic).Elem()
			err := decode(object["value"], value)
			v.Set(value)
			return err
		}
	}
	return misfit(v.Type())
}

// convertJSON decodes tree as encoding/json would.
func convertJSON[T any](tree any, into *T) error {
	data, err := json.Marshal(tree)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

// typeNamed returns the type that reflect calls name, or nil. It knows
// the basic types and times, and pointers, slices and maps of what it knows.
func typeNamed(name string) reflect.Type {
	if len(name) > 100 {
		return nil
	}
	if rest, ok := strings.CutPrefix(name, "map["); ok {
		keyName, elemName, _ := strings.Cut(rest, "]")
		if key, elem := typeNamed(keyName), typeNamed(elemName); key != nil && elem != nil && key.Comparable() {
			return reflect.MapOf(key, elem)
		}
		return nil
	}
	for prefix, of := range map[string]func(reflect.Type) reflect.Type{"[]": reflect.SliceOf, "*": reflect.PointerTo} {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			if elem := typeNamed(rest); elem != nil {
				return of(elem)
			}
		}
	}
	known := reflect.TypeFor[func(any, bool, string, int, int8, int16, int32, int64, uint, uint8, uint16, uint32, uint64, uintptr,
		float32, float64, complex64, complex128, time.Time, time.Duration, struct{})]()
	for i := 0; i < known.NumIn(); i++ {
		if known.In(i).String() == name {
			return known.In(i)
		}
	}
	return nil
}
