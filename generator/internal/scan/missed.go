package scan

import (
	"go/scanner"
	"go/token"
	"regexp"
	"strings"

	"github.com/agnivade/levenshtein"
)

// This file finds the lines that are meant to run decogen, and that [File] does not return.

// Indirect returns the positions of the directives in which another command starts decogen,
// as in sh -c "decogen --with log". Only go generate can carry those out.
func Indirect(filename, pkg, src string) (found []token.Position) {
	commands, _ := commandsOf("decogen", filename, pkg, src) // File reports the faults
	for _, c := range commands {
		if _, isDirect := c.runs("decogen"); !isDirect && startsDecogen(strings.Fields(strings.Join(c.expanded, " "))) {
			found = append(found, c.pos)
		}
	}
	return found
}

// startsDecogen reports whether one of words is decogen, with the arguments of a directive after it.
func startsDecogen(words []string) bool {
	for i := 1; i < len(words); i++ {
		if programName(words[i-1]) == "decogen" && (strings.HasPrefix(words[i], "-") || words[i] == "gen") {
			return programName(words[0]) != "echo"
		}
	}
	return false
}

// nearDirective matches a comment that may be a directive gone wrong: its verb, and its command.
// A tab after the slashes starts an example in a doc comment, and a second pair of slashes
// means that the directive was switched off, so it matches neither.
var nearDirective = regexp.MustCompile(`^(?:///?|/\*)\p{Zs}?\p{Zs}?((?i:go\p{Zs}*[:;.-]?\p{Zs}*)?\pL+):?[\s\p{Zs}]+(.+?)\s*(?:\*/)?$`)

// Ignored returns the positions of the comments that look like directives for decogen, and that
// go generate does not take for any.
func Ignored(filename, src string) (found []token.Position) {
	if !hasNearDirective(src) {
		return nil
	}
	var s scanner.Scanner
	file := token.NewFileSet().AddFile(filename, -1, len(src))
	s.Init(file, []byte(src), nil, scanner.ScanComments)
	for pos, tok, text := s.Scan(); tok != token.EOF; pos, tok, text = s.Scan() {
		if tok != token.COMMENT {
			continue
		}
		at := file.PositionFor(pos, false)
		if isMeantAsDirective(text) && (at.Column > 1 || !isDirective(text)) {
			found = append(found, token.Position{Filename: filename, Line: at.Line})
		}
	}
	return found
}

// hasNearDirective spares most files the scanner, generated ones above all.
func hasNearDirective(src string) bool {
	for line := range strings.Lines(src) {
		if !strings.Contains(line, "decogen") || isDirective(line) {
			continue
		}
		for _, opening := range []string{"//", "/*"} {
			if i := strings.Index(line, opening); i >= 0 && isMeantAsDirective(strings.TrimSpace(line[i:])) {
				return true
			}
		}
	}
	return false
}

func isDirective(line string) bool {
	return strings.HasPrefix(line, "//go:generate ") || strings.HasPrefix(line, "//go:generate\t")
}

func isMeantAsDirective(comment string) bool {
	match := nearDirective.FindStringSubmatch(comment)
	if match == nil {
		return false
	}
	const maxTypos = 2
	verb, words := strings.ToLower(strings.Join(strings.Fields(match[1]), "")), strings.Fields(match[2])
	if len(words) == 0 || levenshtein.ComputeDistance(verb, "go:generate") > maxTypos {
		return false
	}
	d, ok := command{written: words, expanded: words}.runs("decogen")
	return ok && (len(d.Args) == 0 || startsDecogen(words)) // or else it is a sentence
}
