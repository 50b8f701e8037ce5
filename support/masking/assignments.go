package masking

import "strings"

// This file finds the value that text gives to a secret name, in the syntax of a
// form, a DSN, an environment entry, a flag, a header, JSON, YAML, XML or SQL.

// named masks the value of the name from start to end, if it has one and is
// secret. It returns where to go on.
func (s *scanner) named(start, end int) int {
	start = s.unescaped(start, end)
	name, before := s.text[start:end], s.at(start-1)
	after := end // past a closing quote or bracket, and spaces
	for after < end+4 && (s.at(after) == '\\' || s.at(after) == ']' || classes[s.at(after)]&quote != 0) {
		after++
	}
	if s.at(after) == '%' && (s.has(after, "%22") || s.has(after, "%5D") || s.has(after, "%5d")) {
		after += len("%22")
	}
	quoted := after > end
	after = s.blanks(after)

	switch next := s.at(after); {
	case next == '=' || s.has(after, ":="):
		from := after + 1
		if c := s.at(from); next == ':' || c == '>' && s.at(from+1) == ' ' || c == '=' && s.at(from+1) == ' ' {
			from++
		}
		if after > end || quoted {
			from = s.blanks(from)
		}
		return s.assigned(start, end, from)
	case next == ':' && s.at(after+1) != ':' && s.slashes(after) == 0 && end > s.link:
		return s.labelled(start, end, after+1, quoted)
	case next == '%' && (s.has(after, "%3D") || s.has(after, "%3d") || quoted && (s.has(after, "%3A") || s.has(after, "%3a"))):
		if least := s.threshold(name, !quoted); least != FormNone {
			return s.escaped(least, after+len("%3D"))
		}
	case before == '<' || before == ':' && next == '>':
		return s.element(name, end)
	default:
		return s.beside(start, end, after, quoted)
	}
	return end
}

// unescaped returns where the name in a word starts: past the rest of an escape,
// such as %22 or \n, that comes just before it.
func (s *scanner) unescaped(start, end int) int {
	skip := 0
	switch before, c := s.at(start-1), s.text[start]; {
	case before == '%' && isDigit(c):
		skip = len("22")
	case before != '\\':
	case s.has(start, "u00"):
		skip = len("u0026")
	case (c == 'n' || c == 'r' || c == 't') && Threshold(s.text[start:end]) == FormNone:
		skip = 1
	}
	if start+skip < end {
		return start + skip
	}
	return start
}

// blanks skips a few spaces and tabs.
func (s *scanner) blanks(i int) int {
	for limit := i + 32; i < limit && (s.at(i) == ' ' || s.at(i) == '\t'); {
		i++
	}
	return i
}

// threshold returns the least form that name makes secret, in a URL's query or not.
func (s *scanner) threshold(name string, query bool) Form {
	if s.mask != nil {
		if redacted, revealed := s.mask.Rule(name, strings.TrimLeft(name, "-")); redacted {
			return FormFlag
		} else if revealed {
			return FormNone
		}
	}
	return ThresholdIn(name, query)
}

// assigned masks the value in name=value, which starts at from.
func (s *scanner) assigned(start, end, from int) int {
	name, before := s.text[start:end], s.at(start-1)
	query := before == '?' || before == '&' || before == '#' || s.has(start-len("&amp;"), "&amp;") || s.has(start-len(`\u0026`), `\u0026`)
	const long = 12
	least := s.threshold(name, query)
	if least > FormText && from+long <= len(s.text) && (query && secretLongQueryNames[name] || lastWordIn(name, secretLongWords)) {
		if _, revealed := s.mask.Rule(name); !revealed && !strings.ContainsAny(s.text[from:from+long], "&#( \"") {
			least = FormText
		}
	}
	if least == FormNone {
		return s.phrase(start, end, from)
	}
	// A value may hold spaces in an environment entry, and between semicolons.
	spaced := before == ';' && !query || before == ' ' && s.at(start-2) == ';' || (before == 0 || before == '\n') && strings.ToUpper(name) == name
	return s.bare(least, from, func(i int) bool {
		switch c := s.text[i]; {
		case c == '\n' || c == '\r':
			return true
		case classes[c]&space != 0:
			return !spaced || s.startsPair(i+1)
		case classes[c]&quote != 0:
			return !isAlphanumeric(s.at(i+1)) && (c == '"' || s.at(i+1) == 0 || s.at(i+1) == ' ')
		case c == '\\':
			return query && s.has(i, `\u0026`)
		case c == '&' || c == '#':
			return query || c == '&' && s.startsPair(i+1)
		case c == ';' || c == ',':
			return s.at(i+1) == 0 && c == ';' || s.at(i+1) == ' ' && !spaced || s.startsPair(i+1)
		}
		return false
	})
}

// startsPair reports whether name=value starts at i. The name may be two words.
func (s *scanner) startsPair(i int) bool {
	spaces := 0
	for j := i; j < min(i+40, len(s.text)) && spaces < 2; j++ {
		switch c := s.text[j]; {
		case c == '=':
			return j > i && s.at(j+1) != '='
		case c == ' ' && s.at(i-1) == ';':
			spaces++
		case classes[c]&inWord == 0:
			return false
		}
	}
	return false
}

// labelled masks the value in name: value, which starts at from or after spaces.
func (s *scanner) labelled(start, end, from int, quoted bool) int {
	name := s.text[start:end]
	if !quoted && (strings.HasSuffix(name, ".go") || isDigit(s.at(from)) && strings.Contains(name, ".")) {
		return end // a line's number, or a port
	}
	least := s.threshold(name, false)
	if least == FormNone {
		return s.phrase(start, end, from)
	}
	value := s.blanks(from)
	if quoted {
		value = s.skip(from, space)
	}
	lower := strings.ToLower(name[max(0, len(name)-13):])
	header := lower == "authorization" || strings.HasSuffix(lower, "cookie")
	if !quoted && value > from && isProse(s.text[value:s.until(value, " \t\r\n")]) && (!header || !strings.EqualFold(s.text[value:min(value+6, len(s.text))], "token ")) {
		return end // as in "refresh token: connection refused"
	}
	indent := start
	for indent > max(0, start-32) && strings.IndexByte(" \t-", s.at(indent-1)) >= 0 {
		indent--
	}
	wholeLine := header || !quoted && value > from && (indent == 0 || s.at(indent-1) == '\n')
	if c := s.at(value); wholeLine && (c == '|' || c == '>') && s.blanks(value+1) >= s.until(value, "\r\n")-1 { // a YAML block
		return s.hide(value, len(s.text))
	}
	return s.bare(least, value, func(i int) bool {
		switch c := s.text[i]; {
		case c == '\n' || c == '\r':
			return true
		case wholeLine:
			return classes[s.at(start-1)]&quote != 0 && c == s.at(start-1)
		case classes[c]&space != 0:
			return true
		case c == ',' || c == '}' || c == ']' || c == '"':
			return quoted || s.at(i+1) == 0 || strings.IndexByte(" }]", s.at(i+1)) >= 0
		}
		return false
	})
}

// element masks the content of the XML element whose name ends at end.
func (s *scanner) element(name string, end int) int {
	if s.at(end) == ':' { // a namespace
		name = s.text[end+1 : s.skip(end+1, inWord)]
	}
	least := s.threshold(name, false)
	open := strings.IndexByte(s.text[end:min(end+256, len(s.text))], '>')
	if least == FormNone || open < 0 || s.at(end+open-1) == '/' {
		return end
	}
	from := end + open + 1
	if s.has(from, "<![CDATA[") {
		if n := strings.Index(s.text[from:], "]]>"); n >= 0 {
			return s.hide(from, from+n+len("]]>"))
		}
		return s.hide(from, len(s.text))
	}
	if stop := s.until(from, "<"); stop < len(s.text) || len(s.text) > MaxString {
		return s.value(least, from, stop)
	}
	return from
}
