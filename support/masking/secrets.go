package masking

import (
	"cmp"
	"math"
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
	MaxString = 1024 // bytes, unless Secrets.MaxText is set
	MaxItems  = 32
)

// MaxSecret is how many bytes of one secret are learnt.
const MaxSecret = 64 << 10

// Lookahead is how far past its cut a text is searched, so that the cut cannot split a password from its @.
const Lookahead = 7 * MaxString

const maxSecrets = 256

// Secrets are a call's masked arguments, which stay masked wherever they are
// quoted. The zero value knows none.
type Secrets struct {
	MaxText  int  // the most bytes that are shown of a text; MaxString unless it is positive
	Learning bool // what is masked is added to them
	known    []string
}

// Limit returns the most bytes that are shown of a text.
func (k *Secrets) Limit() int {
	if k.MaxText <= 0 {
		return MaxString
	}
	return min(k.MaxText, math.MaxInt/32) // so that the limits which follow from it cannot overflow
}

// Text masks the secrets in s, and keeps only its start if it is long.
func (k *Secrets) Text(s string, mask Mask) string {
	size, limit := len(s), k.Limit()
	if len(k.known) == 0 && size <= limit && IsPlain(s) {
		return s
	}
	s = k.unquote(s[:min(size, limit+Lookahead)], maxSecrets)
	shown := runeStart(s, min(len(s), limit), -1)
	masked := k.hide(s, shown, mask)
	if shown < len(s) || size > limit+Lookahead {
		masked += cutMark(size)
	}
	return masked
}

// ErrorText is Text for the text of an error, of which it keeps both ends: the start says
// what was tried, and the end why it failed.
func (k *Secrets) ErrorText(s string, mask Mask) string {
	size, limit := len(s), k.Limit()
	if size <= limit {
		return k.Text(s, mask)
	}
	// All of it is masked before any is dropped, since a secret at the end may have its name in the middle.
	s = k.unquote(s, size)
	if s = k.hide(s, len(s), mask); len(s) <= limit {
		return s
	}
	return s[:cutNear(s, limit/2, -1)] + cutMark(size) + "..." + s[cutNear(s, len(s)-limit/2, +1):]
}

func cutMark(size int) string { return "...[cut from " + strconv.Itoa(size) + " bytes]" }

// cutNear moves i in the direction of step, until a cut there splits no character and no Redacted.
func cutNear(s string, i, step int) int {
	from := max(i-len(Redacted)+1, 0)
	split := strings.Index(s[from:min(i+len(Redacted)-1, len(s))], Redacted)
	if split < 0 {
		return runeStart(s, i, step)
	}
	return from + split + max(step, 0)*len(Redacted)
}

// runeStart moves i in the direction of step, until it is not within a character of s.
func runeStart(s string, i, step int) int {
	for range utf8.UTFMax - 1 {
		if i == 0 || i == len(s) || utf8.RuneStart(s[i]) {
			break
		}
		i += step
	}
	return i
}

// hide returns s up to end, without the secrets that its own words give away.
func (k *Secrets) hide(s string, end int, mask Mask) string {
	found := scanner{text: s, mask: mask}
	found.scan(end)
	for _, secret := range found.spans {
		k.Learn(s[secret.start:secret.end])
	}
	return replace(s, end, found.spans)
}

// Learn notes secrets, in each form that an error is likely to quote.
func (k *Secrets) Learn(secrets ...string) {
	for _, secret := range secrets {
		if !k.Learning || secret == "" || len(k.known) >= maxSecrets {
			continue
		}
		secret = secret[:min(len(secret), MaxSecret)]
		quoted := strconv.Quote(secret)
		forms := []string{quoted[1 : len(quoted)-1], url.QueryEscape(secret)}
		scheme, token, ok := strings.Cut(secret, " ")
		if ok && (strings.EqualFold(scheme, "bearer") || strings.EqualFold(scheme, "basic")) {
			forms = append(forms, token)
		}
		if unescaped, err := url.PathUnescape(secret); err == nil {
			forms = append(forms, unescaped)
		}
		forms = slices.DeleteFunc(forms, func(form string) bool { return form == secret || form == "" })
		k.known = append(append(k.known, secret), forms...)
	}
}

// Learnt ends the learning, and returns the secrets, longest first.
func (k *Secrets) Learnt() []string {
	slices.SortFunc(k.known, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	k.Learning, k.known = false, slices.Compact(k.known)
	return k.known
}

// unquote masks the known secrets in text. A short one counts only as a word. A text
// that quotes them as many times as most is masked whole.
func (k *Secrets) unquote(text string, most int) string {
	if len(k.known) == 0 || k.Learning {
		return text
	}
	var s scanner
	for _, secret := range k.known {
		head := secret[:min(len(secret), 32)] // an error may cut a long one short
		for from := 0; len(s.spans) < most; {
			i := strings.Index(text[from:], head)
			if i < 0 {
				break
			}
			start, end := from+i, from+i+len(head)
			for end < len(text) && end-start < len(secret) && text[end] == secret[end-start] {
				end++
			}
			if end-start > MaxSecret-utf8.UTFMax {
				end = len(text) // its rest was not learnt, so it may end anywhere
			}
			inWord := start > 0 && isAlphanumeric(text[start-1]) || end < len(text) && isAlphanumeric(text[end])
			if from = end; len(secret) >= 6 || !inWord {
				s.spans = append(s.spans, span{start, end})
			}
		}
	}
	if len(s.spans) >= most {
		return Redacted
	}
	return replace(text, len(text), s.spans)
}
