package decogen

import (
	"cmp"
	"log/slog"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// This file finds a call's masked arguments where its error or panic quotes them.

const maxSecrets = 256

// Knowing returns Values that also mask whatever is masked in args.
func (v *Values) Knowing(args Args) *Values {
	if args == nil {
		return v
	}
	known := &Values{render: v.render, learning: true}
	args(known)
	known.learning = false
	slices.SortFunc(known.secrets, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	known.secrets = slices.Compact(known.secrets)
	return known
}

// Remember returns Args that have the secrets of args as they are now, and
// nothing to show.
func Remember(args Args) Args {
	secrets := plain.Knowing(args).secrets
	return func(v *Values) []slog.Attr {
		v.learn(secrets...)
		return nil
	}
}

// learn notes secrets, in each form that an error is likely to quote.
func (v *Values) learn(secrets ...string) {
	for _, secret := range secrets {
		if !v.learning || secret == "" || len(v.secrets) >= maxSecrets {
			continue
		}
		secret = secret[:min(len(secret), 2*maxString)]
		quoted := strconv.Quote(secret)
		forms := []string{quoted[1 : len(quoted)-1], url.QueryEscape(secret)}
		if scheme, token, ok := strings.Cut(secret, " "); ok && (strings.EqualFold(scheme, "bearer") || strings.EqualFold(scheme, "basic")) {
			forms = append(forms, token)
		}
		if unescaped, err := url.PathUnescape(secret); err == nil {
			forms = append(forms, unescaped)
		}
		v.secrets = append(append(v.secrets, secret), slices.DeleteFunc(forms, func(form string) bool { return form == secret || form == "" })...)
	}
}

// learnValue notes the text in a masked value, or the number that it is.
func (v *Values) learnValue(value reflect.Value, visited *int) {
	if *visited++; *visited > maxSecrets {
		return
	}
	switch kind := value.Kind(); {
	case kind == reflect.String:
		v.learn(value.String())
	case value.CanInt() && *visited <= 2 && value.Int() != 0:
		v.learn(strconv.FormatInt(value.Int(), 10))
	case value.CanUint() && *visited <= 2 && value.Uint() != 0:
		v.learn(strconv.FormatUint(value.Uint(), 10))
	case kind == reflect.Pointer || kind == reflect.Interface:
		v.learnValue(value.Elem(), visited)
	case kind == reflect.Slice && value.Type().Elem().Kind() == reflect.Uint8:
		v.learn(string(value.Bytes()[:min(value.Len(), 2*maxString)]))
	case kind == reflect.Slice:
		for i := range min(value.Len(), maxItems) {
			v.learnValue(value.Index(i), visited)
		}
	case kind == reflect.Struct && !inUse(value.Type()):
		*visited += 2 // a number within is seldom the secret
		for i := range value.NumField() {
			// What is unexported and not text, like a map, may be another goroutine's.
			if field := value.Field(i); field.CanInterface() || field.Kind() == reflect.String {
				v.learnValue(field, visited)
			}
		}
	}
}

// learnRendered notes the text in a value that is masked after it was rendered.
func (v *Values) learnRendered(value slog.Value) {
	if v.learning && value.Kind() != slog.KindGroup && value.String() != redacted {
		v.learnValue(reflect.ValueOf(value.Any()), new(int))
	}
}

// unquote masks the known secrets in text. A short one counts only as a word.
func (v *Values) unquote(text string) string {
	var s scanner
	for _, secret := range v.secrets {
		head := secret[:min(len(secret), 32)] // an error may cut a long one short
		for from := 0; len(s.spans) < maxSecrets; {
			i := strings.Index(text[from:], head)
			if i < 0 {
				break
			}
			start, end := from+i, from+i+len(head)
			for end < len(text) && end-start < len(secret) && text[end] == secret[end-start] {
				end++
			}
			inWord := start > 0 && isAlphanumeric(text[start-1]) || end < len(text) && isAlphanumeric(text[end])
			if from = end; len(secret) >= 6 || !inWord {
				s.spans = append(s.spans, span{start, end})
			}
		}
	}
	if len(s.spans) >= maxSecrets {
		return redacted
	}
	return replace(text, len(text), s.spans)
}
