package masking

import "strings"

// This file finds where the value of a secret name ends, in text.

// bare masks the value at from: one in quotes or brackets, or else up to where
// ends says.
func (s *scanner) bare(least Form, from int, ends func(i int) bool) int {
	from = min(from, len(s.text))
	escapes := 0 // of the quotes, as in JSON within a JSON string
	for escapes < 8 && s.at(from+escapes) == '\\' {
		escapes++
	}
	switch c := s.at(from + escapes); {
	case classes[c]&quote != 0:
		start := from + escapes + 1
		return s.hide(start, s.closing(start, c, escapes))
	case escapes == 0 && (c == '[' || c == '{') && !s.has(from, Redacted):
		if least > FormOther {
			return from
		}
		stop := s.balanced(from)
		for stop < len(s.text) && !ends(stop) { // it was only the first byte of a password
			stop++
		}
		return s.hide(from, stop)
	}
	stop := from
	for stop < len(s.text) && (!ends(stop) || s.text[stop] == ' ' && isScheme(s.text[from:stop])) {
		stop++
	}
	return s.value(least, from, stop)
}

func isScheme(word string) bool { return len(word) <= 16 && schemeWords[strings.ToLower(word)] }

// escaped masks the value at from in percent-encoded text.
func (s *scanner) escaped(least Form, from int) int {
	quoted := s.has(from, "%22")
	if quoted {
		from += len("%22")
	}
	stop := from
	for stop < len(s.text) && !s.has(stop, "%26") && (!quoted || !s.has(stop, "%22")) && strings.IndexByte("& \t\r\n\"", s.text[stop]) < 0 {
		stop++
	}
	return s.value(least, from, stop)
}

// loose masks the word at from if it looks made up: it is long enough, and has a
// digit. It is for a name that only a sentence ties to the word, and that ends at end.
func (s *scanner) loose(end, from, length int) int {
	head, _, _ := strings.Cut(s.text[from:min(from+64, len(s.text))], " ")
	if len(head) < length || strings.HasSuffix(head, ":") || !strings.ContainsAny(head, "0123456789") {
		return end
	}
	return s.bare(FormNumber, from, s.isSpace)
}

func (s *scanner) isSpace(i int) bool { return classes[s.text[i]]&space != 0 }

// closing returns where the text in quotes that starts at start ends.
func (s *scanner) closing(start int, mark byte, escapes int) int {
	slashes := 0
	for i := start; i < len(s.text); i++ {
		switch c := s.text[i]; {
		case c == '\\':
			slashes++
			continue
		case c == mark && mark == '\'' && s.at(i+1) == mark: // SQL's escape
			i++
		case c == mark && slashes%(2*escapes+2) == escapes:
			return i - escapes
		}
		slashes = 0
	}
	return len(s.text)
}

// balanced returns the end of the brackets that open at start.
func (s *scanner) balanced(start int) int {
	depth := 0
	for i := start; i < len(s.text); i++ {
		switch s.text[i] {
		case '[', '{':
			depth++
		case '"':
			i = s.closing(i+1, '"', 0)
		case ']', '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(s.text)
}

// value masks the text from start to end, unless its form cannot be the secret or
// it is a placeholder in SQL.
func (s *scanner) value(least Form, start, end int) int {
	text := s.text[start:end]
	core, form := strings.TrimRight(text, ",;)"), FormText
	switch {
	case core == "" || core == "?" || core == "true" || core == "false" || core == "null" || core == "<nil>":
		form = FormFlag
	case len(core) <= 4 && (core[0] == '$' || core[0] == '?' || strings.HasPrefix(core, "@p")) && isNumber(strings.TrimLeft(core, "$?@p")):
		form = FormFlag
	case (core[0] == ':' || core[0] == '@') && secretWords[core[1:]]:
		form = FormFlag
	case isNumber(core):
		form = FormNumber
	}
	if form < least {
		return end
	}
	return s.hide(start, end)
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789.") == "" }
