// Package masking knows secrets by their names, and finds them in text.
package masking

import (
	"strings"
)

// A Form is what a value is, as far as the rules for names care.
type Form uint8

// The forms, from the one that is least able to hold a secret.
const (
	FormFlag   Form = iota // a bool, a time, a duration or an enum
	FormNumber             // any other number
	FormOther              // a struct, list or map
	FormText               // a string or bytes
	FormNone               // as a threshold: nothing is masked
)

// MasksName reports whether a value of the given form is secret under name.
// Generation and generated code share this one rule.
func MasksName(name string, form Form) bool { return form >= Threshold(name) }

// Threshold returns the least form that name makes secret. It allocates nothing.
func Threshold(name string) Form {
	var w words
	w.split(name)
	least := FormNone
	for i := range w.count {
		switch word, last := w.join(i, i), i == w.count-1; {
		case (len(word) >= 3 || i > 0) && w.isSecret(i):
			if string(word) == "tokens" { // as a language model counts them
				least = min(least, FormOther)
			} else {
				least = FormNumber
			}
		case last && secretLastWords[string(word)]:
			least = FormNumber
		case last && secretTextWords[string(word)]:
			least = min(least, FormText)
		}
	}
	if least == FormNone || w.count == 1 {
		return least
	}
	switch first, last := w.join(0, 0), w.join(w.count-1, w.count-1); {
	case linkingWords[string(w.join(w.count-2, w.count-2))] || string(last) == "at" && w.isSecret(w.count-2):
	case describingWords[string(last)]:
		return FormNone
	case quantityFirstWords[string(first)] || quantityLastWords[string(last)] || least == FormOther && string(last) == "details":
		return FormText
	}
	return least
}

// ThresholdIn is Threshold for a name that may be a parameter of a URL's query.
func ThresholdIn(name string, query bool) Form {
	if query && lastWordIn(name, secretQueryWords) {
		return FormNumber
	}
	return Threshold(name)
}

// words is a name in lower case, and where its words end.
type words struct {
	letters [128]byte
	ends    [64]uint8
	count   int
}

func isUpper(c byte) bool  { return c-'A' < 26 }
func isLower(c byte) bool  { return c-'a' < 26 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }
func isDigit(c byte) bool  { return c-'0' < 10 }

// split reads name, or the end of a long one.
func (w *words) split(name string) {
	name = name[max(0, len(name)-len(w.letters)):]
	n := 0
	for i := 0; i < len(name) && w.count < len(w.ends); i++ {
		if !isLetter(name[i]) {
			continue
		}
		w.letters[n] = name[i] | 0x20
		n++
		rest := name[i+1:]
		ends := rest == "" || !isLetter(rest[0])
		if !ends && isUpper(rest[0]) { // in APIKey the acronym ends; in IDs it does not
			ends = isLower(name[i]) || len(rest) > 1 && isLower(rest[1]) && (rest[1] != 's' || len(rest) > 2 && isLower(rest[2]))
		}
		if ends {
			w.ends[w.count] = uint8(n)
			w.count++
		}
	}
}

// join returns the words from first to last, run together.
func (w *words) join(first, last int) []byte {
	if first == 0 {
		return w.letters[:w.ends[last]]
	}
	return w.letters[w.ends[first-1]:w.ends[last]]
}

func (w *words) isSecret(i int) bool {
	word := singular(w.join(i, i))
	if string(word) == "token" {
		return i == 0 || !cursorWords[string(w.join(i-1, i-1))]
	}
	if secretWords[string(word)] || i > 0 && secretWords[string(singular(w.join(i-1, i)))] {
		return true
	}
	for _, ending := range secretEndings {
		if n := len(word) - len(ending); n > 0 && string(word[n:]) == ending {
			return ending != "token" || !cursorWords[strings.TrimPrefix(string(word[:n]), "next")] && string(word[:n]) != "next"
		}
	}
	return false
}

func singular(word []byte) []byte {
	if n := len(word) - 1; word[n] == 's' {
		return word[:n]
	}
	return word
}

// lastWordIn reports whether the last word of name is in set.
func lastWordIn(name string, set map[string]bool) bool {
	var w words
	w.split(name)
	return w.count > 0 && set[string(w.join(w.count-1, w.count-1))]
}

// IsKey reports whether name is that of a key, which names the value beside it.
func IsKey(name string) bool { return endsIn(name, keyWords) }

// IsValue reports whether name is that of the value beside a key.
func IsValue(name string) bool { return endsIn(name, valueWords) }

func endsIn(name string, endings []string) bool {
	for _, ending := range endings {
		n := len(name) - len(ending)
		if n >= 0 && name[n]|0x20 == ending[0] && strings.EqualFold(name[n:], ending) && (n == 0 || !isLetter(name[n-1]) || isUpper(name[n]) && isLower(name[n-1])) {
			return true
		}
	}
	return false
}

// A Mask holds the names given to --redact (true) and --reveal (false). The entry
// "*" masks all text but that whose name identifies something.
type Mask map[string]bool

// Rule looks names up. Masking ignores case; revealing does not.
func (m Mask) Rule(names ...string) (redacted, revealed bool) {
	for listed, redact := range m {
		for _, name := range names {
			redacted = redacted || redact && listed != "*" && strings.EqualFold(listed, name)
			revealed = revealed || !redact && listed == name
		}
	}
	return redacted, revealed
}
