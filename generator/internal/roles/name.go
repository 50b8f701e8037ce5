package roles

import (
	"slices"
	"strings"
	"unicode"

	"github.com/decogen/decogen/internal/names"
)

// This file holds the questions that rules ask about a method's name.

// named reports whether m has one of the names.
func (m *method) named(names ...string) bool { return slices.Contains(names, m.name) }

// startsWith reports whether the name of m starts with one of the prefixes, as whole words:
// ReadRow and Read start with Read, and Ready does not.
func (m *method) startsWith(prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool {
		rest, ok := strings.CutPrefix(m.name, prefix)
		return ok && (rest == "" || rest[0] == '_' || unicode.IsUpper(rune(rest[0])) || unicode.IsDigit(rune(rest[0])))
	})
}

// endsWith reports whether the name of m is or ends with one of the suffixes.
func (m *method) endsWith(suffixes ...string) bool { return hasSuffix(m.name, suffixes...) }

// verb returns the first word of the name, which in most names is a verb.
func (m *method) verb() string { return m.words[0] }

// afterVerb returns the other words.
func (m *method) afterVerb() []string { return m.words[1:] }

// lastWord returns the last word of the name, which may be its verb too.
func (m *method) lastWord() string { return m.words[len(m.words)-1] }

// splitWords converts GetUserByID to get, user, by and id.
func splitWords(name string) []string { return strings.Split(names.Snake(name), "_") }

func hasSuffix(name string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// isPlural is true of users, and not of status or access.
func isPlural(word string) bool {
	return len(word) > 1 && strings.HasSuffix(word, "s") && !hasSuffix(word, "ss", "us")
}

// isMadeOf reports whether name is one choice from each of the parts, in order. A part
// that may be left out has "" among its choices.
func isMadeOf(name string, parts ...[]string) bool {
	if len(parts) == 0 {
		return name == ""
	}
	for _, choice := range parts[0] {
		if rest, ok := strings.CutPrefix(name, choice); ok && isMadeOf(rest, parts[1:]...) {
			return true
		}
	}
	return false
}
