package main

import (
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/diag"
)

// This file finds the rules that could match nothing in any program, such as the "path]" that
// is left when a list loses its opening bracket. A directive's rule is an error if it does not
// match, but one in decogen.yaml need not, and nor need a word of --keys.

// The pieces of a rule, as regular expressions.
const (
	nameForm   = `[\pL_][\pL\pN_]*`
	globForm   = `(?:[\pL\pN_*?]|\[\^?[\pL\pN_-]+])+`
	methodForm = globForm + `(?:\.` + globForm + `)?`
	pathForm   = `(?:` + methodForm + `\.)?` + nameForm + `(?:\.` + nameForm + `)*`
	kindForm   = `(?:[\pL\pN_-]+:)?`
	importForm = `(?:[\pL\pN_./\\~+-]+\.)?`
	// A field also goes by its name in JSON, and a name that occurs only at run time may be anything.
	jsonForm    = `[\pL\pN_$@](?:[\pL\pN_$@/:-]*[\pL\pN_])?`
	runTimeForm = `key:(?:[^][;"'“”‘’]|\[[^][]*])+`
)

// ruleForms holds the form of each flag's entries.
var ruleForms = map[string]string{
	"keys":       `[\pL\pN_][\pL\pN_-]*`,
	"redact":     `(?:` + methodForm + `\.)?(?:` + jsonForm + `|` + runTimeForm + `)`,
	"reveal":     `(?:` + methodForm + `\.)?(?:` + jsonForm + `|` + runTimeForm + `)`,
	"show":       pathForm,
	"attr":       `(?:[^=]+=)?` + pathForm,
	"entity":     `[^=]+=` + pathForm,
	"role":       nameForm + `:` + methodForm,
	"only":       kindForm + methodForm,
	"skip":       kindForm + methodForm,
	"force":      kindForm + methodForm + `(?:\.stream)?`,
	"cache":      methodForm,
	"invalidate": methodForm,
	"stream":     methodForm,
	"follow":     importForm + globForm,
	"signal":     `(?:` + methodForm + `:)?` + importForm + nameForm,
	"fails":      `(?:` + methodForm + `:)?` + importForm + nameForm,
	"optional":   `(?:` + importForm + globForm + `:)?` + importForm + nameForm,
}

// canMatch reports whether entry has a form that flag could match something with.
func canMatch(flag, entry string) bool {
	form, isRule := ruleForms[flag]
	return !isRule || token.IsIdentifier(entry) || regexp.MustCompile(`^(?:`+form+`)$`).MatchString(entry)
}

// typoNotes returns a note for each rule of requests that can match nothing, and is no error.
func typoNotes(requests ...request) (notes []string) {
	seen := map[generator.Setting]bool{}
	for _, r := range requests {
		for _, s := range lenientRules(r) {
			if !seen[s] && !canMatch(s.Flag, s.Value) {
				note := diag.At(s.Pos, "%s: %s can match no name, so it has no effect; %s", s.Flag, s.Value, remedyForTypo(s))
				notes = append(notes, note.Error())
			}
			seen[s] = true
		}
	}
	return notes
}

// lenientRules returns the entries of r that need not match.
func lenientRules(r request) []generator.Setting {
	rules := slices.DeleteFunc(slices.Clone(r.Settings), func(s generator.Setting) bool { return !s.Shared && s.Flag != "keys" })
	for _, word := range r.Keys {
		if !slices.ContainsFunc(rules, func(s generator.Setting) bool { return s.Flag == "keys" && s.Value == word }) {
			rules = append(rules, generator.Setting{Flag: "keys", Value: word, Pos: r.Origin})
		}
	}
	return rules
}

func remedyForTypo(s generator.Setting) string {
	takesNames := s.Flag == "redact" || s.Flag == "reveal" || s.Flag == "keys"
	switch {
	case takesNames && strings.ContainsAny(s.Value, "*?"):
		return "it takes names, and no globs"
	case strings.HasSuffix(s.Pos.Filename, ".go") || s.Pos.Filename == "":
		return "write a list as a,b"
	}
	return `write a list as [a, b], or with "- " before each entry and the same indent`
}
