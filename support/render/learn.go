package render

import (
	"log/slog"
	"reflect"
	"strconv"

	"github.com/decogen/decogen/support/live"
	"github.com/decogen/decogen/support/masking"
)

// This file tells a call's Secrets what has been masked.

const maxVisits = 256

// Learn notes the text in a masked value, or the number that it is.
func Learn(k *masking.Secrets, value reflect.Value) {
	if k.Learning {
		learn(k, value, new(int))
	}
}

func learn(k *masking.Secrets, value reflect.Value, visited *int) {
	if *visited++; *visited > maxVisits {
		return
	}
	switch kind := value.Kind(); {
	case kind == reflect.String:
		k.Learn(value.String())
	case value.CanInt() && *visited <= 2 && value.Int() != 0:
		k.Learn(strconv.FormatInt(value.Int(), 10))
	case value.CanUint() && *visited <= 2 && value.Uint() != 0:
		k.Learn(strconv.FormatUint(value.Uint(), 10))
	case kind == reflect.Pointer || kind == reflect.Interface:
		learn(k, value.Elem(), visited)
	case kind == reflect.Slice && value.Type().Elem().Kind() == reflect.Uint8:
		k.Learn(string(value.Bytes()[:min(value.Len(), masking.MaxSecret)]))
	case kind == reflect.Slice:
		for i := range min(value.Len(), masking.MaxItems) {
			learn(k, value.Index(i), visited)
		}
	case kind == reflect.Struct && !live.InUse(value.Type()):
		*visited += 2 // a number within is seldom the secret
		for i := range value.NumField() {
			// What is unexported and not text, like a map, may be another goroutine's.
			if field := value.Field(i); field.CanInterface() || field.Kind() == reflect.String {
				learn(k, field, visited)
			}
		}
	}
}

// Beside masks a rendered value if name, the key beside it, is secret.
func Beside(k *masking.Secrets, name string, value slog.Value, mask masking.Mask) slog.Value {
	if !masksBeside(name, formOfRendered(value), mask) {
		return value
	}
	if k.Learning && value.Kind() != slog.KindGroup && value.String() != masking.Redacted {
		Learn(k, reflect.ValueOf(value.Any()))
	}
	return slog.StringValue(masking.Redacted)
}

// masksBeside reports whether a value of the given form is secret beside name.
func masksBeside(name string, form masking.Form, mask masking.Mask) bool {
	redacted, revealed := mask.Rule(name)
	return redacted || !revealed && masking.MasksName(name, form)
}
