package tapes

import (
	"bytes"
	"encoding"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/decogen/decogen/support/calls"
	"github.com/decogen/decogen/support/live"
)

const maxNesting = 1000

var errTooLarge = errors.New("the line would be over 16 MiB")

// tapeEncoder writes values as JSON that their declared types can be read
// back from, exactly. It fails on a value that would not survive.
type tapeEncoder struct {
	rebuild bool // the values will be rebuilt, not only compared
	replay  bool // the values are the results of a replay, and get the marks that asRecorded needs
	seen    map[address]bool
	depth   int
}

type address struct {
	pointer uintptr
	typ     reflect.Type
}

func (e *tapeEncoder) encode(v reflect.Value) (data json.RawMessage, err error) {
	defer func() {
		if value := recover(); value != nil { // in a method of the value
			data, err = nil, fmt.Errorf("encoding a %s panicked: %v", v.Type(), value)
		}
	}()
	e.depth = 0
	return e.append(nil, v)
}

func (e *tapeEncoder) append(b []byte, v reflect.Value) ([]byte, error) {
	e.depth++
	defer func() { e.depth-- }()
	switch t := v.Type(); {
	case len(b) >= maxLine:
		return nil, errTooLarge
	case e.depth > maxNesting:
		return nil, errors.New("the value is cyclic, or nested too deeply")
	case nilable(t) && v.IsNil():
		return append(b, "null"...), nil
	case t == reflect.TypeFor[time.Time]():
		return e.time(b, v.Interface().(time.Time)), nil
	case v.CanInt():
		return strconv.AppendInt(b, v.Int(), 10), nil
	case v.CanUint():
		return strconv.AppendUint(b, v.Uint(), 10), nil
	case v.CanFloat():
		return appendFloat(b, v.Float(), t.Bits()), nil
	case v.CanComplex():
		b = appendFloat(append(b, '['), real(v.Complex()), t.Bits()/2)
		return append(appendFloat(append(b, ','), imag(v.Complex()), t.Bits()/2), ']'), nil
	}
	switch v.Kind() {
	case reflect.Bool:
		return strconv.AppendBool(b, v.Bool()), nil
	case reflect.String:
		return appendString(b, v.String()), nil
	case reflect.Slice, reflect.Array:
		return e.list(b, v)
	case reflect.Pointer, reflect.Map:
		return e.reference(b, v)
	case reflect.Struct:
		return e.structure(b, v)
	case reflect.Interface:
		return e.dynamic(b, v.Elem())
	}
	return nil, fmt.Errorf("a %s cannot be recorded", v.Type())
}

func nilable(t reflect.Type) bool {
	return slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface, reflect.Func, reflect.Chan, reflect.UnsafePointer}, t.Kind())
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

func (e *tapeEncoder) list(b []byte, v reflect.Value) (_ []byte, err error) {
	if isBytes(v.Type()) {
		return append(base64.StdEncoding.AppendEncode(append(b, '"'), v.Bytes()), '"'), nil
	}
	b = append(b, '[')
	for i := 0; i < v.Len(); i++ {
		if b, err = e.append(comma(b), v.Index(i)); err != nil {
			return nil, err
		}
	}
	return append(b, ']'), nil
}

// reference encodes a pointer or map. Rebuilding would make two of one that
// occurs twice, which a call could notice.
func (e *tapeEncoder) reference(b []byte, v reflect.Value) (_ []byte, err error) {
	t := v.Type()
	here := address{v.Pointer(), t}
	if e.seen[here] {
		return nil, fmt.Errorf("the same %s occurs twice, or within itself", t)
	}
	if e.seen == nil {
		e.seen = map[address]bool{}
	}
	e.seen[here] = t.Kind() == reflect.Map || t.Elem().Size() > 0
	defer func() { e.seen[here] = e.seen[here] && e.rebuild }()
	switch {
	case t.Kind() == reflect.Map:
		return e.entries(b, v)
	case nilable(t.Elem()): // tell a pointer to nil from a nil pointer
		b, err = e.append(append(b, '['), v.Elem())
		return append(b, ']'), err
	}
	return e.append(b, v.Elem())
}

// entries writes an object if the keys are all strings, and else a list of pairs.
func (e *tapeEncoder) entries(b []byte, v reflect.Value) ([]byte, error) {
	var pairs [][2][]byte
	object, size := v.Type().Key().Kind() == reflect.String, len(b)
	for entry := v.MapRange(); entry.Next(); {
		key, keyErr := e.append(nil, entry.Key())
		value, valueErr := e.append(nil, entry.Value())
		if size += len(key) + len(value); size >= maxLine {
			return nil, errTooLarge
		}
		if err := errors.Join(keyErr, valueErr); err != nil {
			return nil, err
		}
		pairs, object = append(pairs, [2][]byte{key, value}), object && key[0] == '"'
	}
	slices.SortFunc(pairs, func(x, y [2][]byte) int { return slices.CompareFunc(x[:], y[:], bytes.Compare) })
	opening, format, closing := "[", "[%s,%s]", "]"
	if object {
		opening, format, closing = "{", "%s:%s", "}"
	} else if e.replay {
		opening, closing = `{"`+pairsMark+`":[`, "]}"
	}
	b = append(b, opening...)
	for _, pair := range pairs {
		b = fmt.Appendf(comma(b), format, pair[0], pair[1])
	}
	return append(b, closing...), nil
}

func (e *tapeEncoder) structure(b []byte, v reflect.Value) (_ []byte, err error) {
	t := v.Type()
	if live.InUse(t) || live.Has[io.Closer](t) || live.Has[live.Decorated](t) {
		return nil, fmt.Errorf("a %s is a stream or an object in use", t)
	}
	for i := 0; i < t.NumField(); i++ {
		if !settable(t.Field(i)) && !v.Field(i).IsZero() {
			if text, ok := roundTrip(v); ok {
				return appendString(b, text), nil
			}
			return nil, fmt.Errorf("a %s has unexported state, in %s", t, t.Field(i).Name)
		}
	}
	b = append(b, '{')
	for i := 0; i < t.NumField(); i++ {
		if field := t.Field(i); settable(field) {
			if b, err = e.append(append(appendString(comma(b), field.Name), ':'), v.Field(i)); err != nil {
				return nil, err
			}
		}
	}
	return append(b, '}'), nil
}

func settable(field reflect.StructField) bool {
	return field.IsExported() || field.Anonymous && field.Type.Kind() == reflect.Struct
}

// roundTrip returns the text of v, if v can be rebuilt from it.
func roundTrip(v reflect.Value) (string, bool) {
	if !v.CanInterface() {
		return "", false
	}
	original, rebuilt := reflect.New(v.Type()), reflect.New(v.Type())
	original.Elem().Set(v)
	marshaler, canMarshal := original.Interface().(encoding.TextMarshaler)
	unmarshaler, canUnmarshal := rebuilt.Interface().(encoding.TextUnmarshaler)
	if !canMarshal || !canUnmarshal {
		return "", false
	}
	text, err := marshaler.MarshalText()
	return string(text), err == nil && utf8.Valid(text) && unmarshaler.UnmarshalText(text) == nil &&
		reflect.DeepEqual(original.Interface(), rebuilt.Interface())
}

// dynamic encodes what an interface holds, with the name of its type.
func (e *tapeEncoder) dynamic(b []byte, v reflect.Value) (_ []byte, err error) {
	name := v.Type().String()
	if e.rebuild && typeNamed(name) != v.Type() {
		return nil, fmt.Errorf("a %s in an interface cannot be rebuilt", name)
	}
	b = append(appendString(append(b, `{"type":`...), name), `,"value":`...)
	if failure, ok := v.Interface().(error); ok {
		return append(appendString(b, calls.ErrorText(failure)), '}'), nil
	}
	b, err = e.append(b, v)
	return append(b, '}'), err
}

func comma(b []byte) []byte {
	if last := b[len(b)-1]; last == '[' || last == '{' {
		return b
	}
	return append(b, ',')
}

func appendString(b []byte, s string) []byte {
	if !utf8.ValidString(s) {
		return append(base64.StdEncoding.AppendEncode(append(b, `{"base64":"`...), []byte(s)), `"}`...)
	}
	quoted, _ := json.Marshal(s) // a string always marshals
	return append(b, quoted...)
}

func appendFloat(b []byte, f float64, bits int) []byte {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return strconv.AppendQuote(b, strconv.FormatFloat(f, 'g', -1, bits))
	}
	return strconv.AppendFloat(b, f, 'g', -1, bits)
}
