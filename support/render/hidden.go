package render

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/decogen/decogen/support/live"
	"github.com/decogen/decogen/support/masking"
)

// probe finds out whether t hides its contents from fmt or JSON, and masks what
// it hides. It asks a made-up value, once, so the cost of a record does not
// depend on those methods.
func (s *shape) probe(t reflect.Type) {
	prints := declares[fmt.Stringer](t) || declares[fmt.GoStringer](t) || declares[fmt.Formatter](t)
	if !prints && !declares[json.Marshaler](t) && !declares[encoding.TextMarshaler](t) {
		return
	}
	if t.Kind() != reflect.Struct {
		s.secret = s.secret || hidesItself(t)
		return
	}

	sample, marks := reflect.New(t), map[int]string{}
	for i := range s.fields {
		if f := &s.fields[i]; len(f.index) == 1 && f.shape.typ.Kind() == reflect.String {
			marks[i] = sampleText(i)
			sample.Elem().Field(f.index[0]).SetString(marks[i])
		}
	}
	texts, encoded := utterances(sample)
	for _, text := range append(texts, encoded...) {
		silent := !strings.Contains(text, sampleWord)
		if silent && (masking.IsMask(text) || len(marks) == 1 && t.NumField() == 1) {
			s.secret = true
		}
		for i, mark := range marks {
			// A String method may well show only a name. JSON leaves nothing out by chance.
			if !strings.Contains(text, mark) && (masking.IsMask(text) || slices.Contains(encoded, text) && !silent && strings.HasPrefix(text, "{")) {
				s.fields[i].setLeast(masking.FormFlag)
			}
		}
	}
}

const sampleWord = "qzj"

func sampleText(n int) string { return sampleWord + strconv.Itoa(n) + "sample" }

// hidesItself is probe for a type that is no struct.
func hidesItself(t reflect.Type) bool {
	var said [2][]string
	for i := range said {
		sample := reflect.New(t)
		switch v := sample.Elem(); {
		case v.Kind() == reflect.String:
			v.SetString(sampleText(i))
		case v.CanInt():
			v.SetInt(int64(i))
		case v.CanUint():
			v.SetUint(uint64(i))
		case v.Kind() == reflect.Slice:
			v.Set(reflect.MakeSlice(t, 1, 1))
		case v.Kind() == reflect.Map:
			v.Set(reflect.MakeMap(t))
		}
		texts, encoded := utterances(sample)
		said[i] = slices.Concat(texts, encoded)
	}
	// A mask reads the same for any value, which the names of an enum do not.
	return slices.ContainsFunc(said[0], func(text string) bool {
		blank := t.Kind() == reflect.String && (text == `""` || text == "null") // as JSON
		return (blank || masking.IsMask(text)) && (slices.Contains(said[1], text) || t.Kind() == reflect.String && !strings.Contains(text, sampleWord))
	})
}

// utterances returns what the value that sample points to says of itself, as text
// and as JSON. Methods that fail or panic say nothing.
func utterances(sample reflect.Value) (texts, encoded []string) {
	t, self := sample.Type().Elem(), sample.Interface()
	try := func(into *[]string, wanted bool, say func() ([]byte, error)) {
		defer func() { _ = recover() }()
		if wanted {
			if text, err := say(); err == nil && !strings.Contains(string(text), "PANIC=") {
				*into = append(*into, string(text))
			}
		}
	}
	for verb, wanted := range map[string]bool{"%v": declares[fmt.Stringer](t) || declares[fmt.Formatter](t), "%#v": declares[fmt.GoStringer](t)} {
		try(&texts, wanted, func() ([]byte, error) { return fmt.Appendf(nil, verb, self), nil })
	}
	try(&texts, declares[encoding.TextMarshaler](t), func() ([]byte, error) { return self.(encoding.TextMarshaler).MarshalText() })
	try(&encoded, declares[json.Marshaler](t), func() ([]byte, error) { return self.(json.Marshaler).MarshalJSON() })
	return texts, encoded
}

// declares reports whether t implements I, and not by a field that it embeds.
func declares[I any](t reflect.Type) bool {
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField(); i++ {
		if f := t.Field(i); f.Anonymous && (live.Has[I](f.Type) || f.Type.Implements(reflect.TypeFor[I]())) {
			return false
		}
	}
	return live.Has[I](t)
}
