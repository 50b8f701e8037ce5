package privacy

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/names"
)

// Words splits a name into its words, in lower case.
func Words(name string) []string {
	return strings.FieldsFunc(names.Snake(name), func(r rune) bool { return strings.ContainsRune("_.-", r) })
}

// A list holds entries to look for among the words of a name. Each is one word, or several in a row.
type list [][]string

// listOf reads entries that stand apart by spaces. In one, _ joins words, and a word that ends
// in * stands for all that start with it.
func listOf(entries ...string) (l list) {
	for entry := range strings.FieldsSeq(strings.Join(entries, " ")) {
		l = append(l, strings.Split(entry, "_"))
	}
	return l
}

// in reports whether name has an entry of l anywhere.
func (l list) in(name string) bool {
	if l == nil {
		return false
	}
	for words := Words(name); len(words) > 0; words = words[:len(words)-1] {
		if l.endsWords(words) {
			return true
		}
	}
	return false
}

func (l list) inAny(names []string) bool { return slices.ContainsFunc(names, l.in) }

// ends reports whether name ends in an entry of l.
func (l list) ends(name string) bool { return l != nil && l.endsWords(Words(name)) }

func (l list) endsWords(words []string) bool {
	return slices.ContainsFunc(l, func(entry []string) bool {
		return len(entry) <= len(words) && slices.EqualFunc(entry, words[len(words)-len(entry):], matches)
	})
}

func matches(pattern, word string) bool {
	start, isStart := strings.CutSuffix(pattern, "*")
	return word == pattern || isStart && strings.HasPrefix(word, start)
}
