package masking

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Redacted stands for a secret.
const Redacted = "[REDACTED]"

// The most that is shown of a string, and of a slice or map.
const (
	MaxString = 1024 // bytes
	MaxItems  = 32
)

const maxSecrets = 256

// Secrets are a call's masked arguments, which stay masked wherever they are
// quoted. The zero value knows none.
type Secrets struct {
	Learning bool // what is masked is added to them
	known    []string
}

// Text masks the secrets in s, and cuts it if it is long.
func (k *Secrets) Text(s string, mask Mask) string {
	if len(k.known) == 0 && IsPlain(s) {
		return s
	}
	size := len(s)
	s = s[:min(size, 8*MaxString)] // look past the cut, so that it cannot split a password from its @
	if len(k.known) > 0 && !k.Learning {
		s = k.unquote(s)
	}
	shown := min(len(s), MaxString)
	for shown < len(s) && shown > MaxString-utf8.UTFMax && !utf8.RuneStart(s[shown]) {
		shown--
	}
	found := scanner{text: s, mask: mask}
	found.scan(shown)
	for _, secret := range found.spans {
		k.Learn(s[secret.start:secret.end])
	}
	masked := replace(s, shown, found.spans)
	if shown < len(s) || size > 8*MaxString {
		masked += "...[cut from " + strconv.Itoa(size) + " bytes]"
	}
	return masked
}

// Learn notes secrets, in each form that an error is likely to quote.
func (k *Secrets) Learn(secrets ...string) {
	for _, secret := range secrets {
		if !k.Learning || secret == "" || len(k.known) >= maxSecrets {
			continue
		}
		secret = secret[:min(len(secret), 2*MaxString)]
		quoted := strconv.Quote(secret)
		forms := []string{quoted[1 : len(quoted)-1], url.QueryEscape(secret)}
		if scheme, token, ok := strings.Cut(secret, " "); ok && (strings.EqualFold(scheme, "bearer") || strings.EqualFold(scheme, "basic")) {
			forms = append(forms, token)
		}
		if unescaped, err := url.PathUnescape(secret); err == nil {
			forms = append(forms, unescaped)
		}
		k.known = append(append(k.known, secret), slices.DeleteFunc(forms, func(form string) bool { return form == secret || form == "" })...)
	}
}

// Learnt ends the learning, and returns the secrets, longest first.
func (k *Secrets) Learnt() []string {
	slices.SortFunc(k.known, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	k.Learning, k.known = false, slices.Compact(k.known)
	return k.known
}

// unquote masks the known secrets in text. A short one counts only as a word.
func (k *Secrets) unquote(text string) string {
	var s scanner
	for _, secret := range k.known {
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
		return Redacted
	}
	return replace(text, len(text), s.spans)
}
