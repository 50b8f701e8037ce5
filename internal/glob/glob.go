// Package glob matches names against the patterns that flags take: those of [path.Match].
package glob

import (
	"path"
	"regexp"
	"strings"
	"unicode/utf8"
)

// Is reports whether text is a pattern, and not just a name.
func Is(text string) bool { return strings.ContainsAny(text, "*?[") }

// Malformed reports whether pattern breaks the syntax.
func Malformed(pattern string) bool {
	_, err := path.Match(pattern, "")
	return err != nil
}

// Match reports whether pattern matches name. A malformed one matches nothing.
func Match(pattern, name string) bool {
	matches, _ := path.Match(pattern, name)
	return matches
}

var class = regexp.MustCompile(`\[[^]]*]`)

// Length returns how many characters of a name the pattern spells out. A class counts as one.
func Length(pattern string) int {
	spelled := strings.NewReplacer("*", "", "?", "").Replace(class.ReplaceAllString(pattern, "x"))
	return utf8.RuneCountInString(spelled)
}
