package privacy

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/support/masking"
)

// This file finds out whether a value's name says what the value is of. userID does. An id or
// an exceptID is of whatever owns it, which may be a session.

// saysWhose reports whether v's own names say what it is of, so that its owner does not matter.
// The words in vague do not say it.
func (v Value) saysWhose(vague list) bool {
	if v.Use != ID && v.Use != Key {
		return operations.inAny(v.names(inOwn))
	}
	return len(slices.DeleteFunc(v.whose(), vague.in)) > 0 || v.typeSaysWhose()
}

func (v Value) typeSaysWhose() bool {
	if len(v.Types) == 0 {
		return false
	}
	words := Words(v.Types[0])
	return len(words) > 1 && owners.in(words[0])
}

// whose returns the words of an ID's or a key's name that name a thing: user, of oldUserID.
func (v Value) whose() []string {
	stem := v.stem(v.Name)
	if v.Use == ID && !IsID(v.Name) { // it is one by its type, so its last word only says what it is for
		stem = withoutLastWord(v.Name)
	}
	return slices.DeleteFunc(Words(stem), qualifiers.in)
}

// stem returns name without the ending for which v would be logged: card, of cardNumber.
func (v Value) stem(name string) string {
	words, ending := Words(name), Words(v.Keyword)
	if v.Use == ID && IsID(name) {
		ending = words[len(words)-1:]
	}
	if before := len(words) - len(ending); before >= 0 && slices.Equal(words[before:], ending) {
		words = words[:before]
	}
	return strings.Join(words, "_")
}

func withoutLastWord(name string) string {
	words := Words(name)
	return strings.Join(words[:max(len(words)-1, 0)], "_")
}

// isOfCall reports whether v is a parameter or a result, or a field of a struct that wraps those.
func (v Value) isOfCall() bool { return len(v.Owner.Structs) == 0 }

// mayBeOfItsCall reports whether v may be the ID of what its method is about, although its name
// has a word of its own. No list could hold every such word, as survivor in survivorID, so the
// word counts only if it is known to name a thing.
func (v Value) mayBeOfItsCall() bool {
	isTextID := v.Use == ID && v.Form > masking.FormNumber
	if !isTextID || !v.isOfCall() || v.typeSaysWhose() {
		return false
	}
	_, by := cutAt(Words(v.Owner.Method), prepositions)
	known := slices.Concat(v.Owner.Things, v.Types, by)
	return !slices.ContainsFunc(v.whose(), func(word string) bool {
		return owners.in(word) || things.in(word) || list{{word}}.inAny(known)
	})
}

// noun returns what name, which is one of o's, stands for: card, of CardStore or of GetCardByNumber.
func (o Owner) noun(name string) string {
	words, _ := cutAt(Words(name), prepositions)
	if name == o.Method && len(words) > 0 {
		words = words[1:] // to share a document is not about a share
	}
	for len(words) > 1 && roles.in(words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	return strings.Join(words, "_")
}

// cutAt splits words around the first that is in marks.
func cutAt(words []string, marks list) (before, after []string) {
	if i := slices.IndexFunc(words, marks.in); i >= 0 {
		return words[:i], words[i+1:]
	}
	return words, nil
}

// IsID reports whether name ends in a word such as id.
func IsID(name string) bool { return idWords.ends(name) }

// IsWrapper reports whether a struct of the given type only wraps the arguments or results of a
// call, or is the record of whatever its package stores. Its name then does not say what it is of.
func IsWrapper(typeName string) bool {
	words := Words(typeName)
	return len(words) == 0 || envelopes.ends(typeName) || len(words) == 1 && records.in(typeName)
}
