package decogen

import "strings"

// This file finds the value that text gives to a secret name, in the syntax of a
// form, a DSN, an environment entry, a flag, a header, JSON, YAML, XML or SQL.

// named masks the value of the name from start to end, if it has one and is
// secret. It returns where to go on.
func (s *scanner) named(start, end int) int {
	name, before := s.text[start:end], s.at(start-1)
	after := end // past a closing quote or bracket, and spaces
	for after < end+4 && (s.at(after) == '\\' || s.at(after) == ']' || classes[s.at(after)]&quote != 0) {
		after++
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
	case next == ':' && s.at(after+1) != ':' && !s.has(after, "://") && end > s.link:
		return s.labelled(start, end, after+1, quoted)
	case next == '%' && (s.has(after, "%3D") || s.has(after, "%3d")):
		if least := s.threshold(name, true); least != formNone {
			stop := after + 3
			for stop < len(s.text) && !s.has(stop, "%26") && strings.IndexByte("& \t\r\n\"", s.text[stop]) < 0 {
				stop++
			}
			return s.value(least, after+3, stop)
		}
	case before == '<' || before == ':' && next == '>':
		return s.element(name, end)
	case next == ',' && quoted: // {"name": "password", "value": "x"}
		key := s.skip(s.blanks(after+1), quote)
		if stop := s.skip(key, inWord); IsValue(s.text[key:stop]) && s.at(s.skip(stop, quote)) == ':' {
			return s.labelled(start, end, s.skip(stop, quote)+1, true)
		}
	case after > end && !quoted && (name[0] == '-' && next != '-' || classes[next]&quote != 0): // --password x, PASSWORD 'x'
		least := s.threshold(name, false)
		if name[0] != '-' && !strings.HasSuffix(strings.ToLower(name), "password") {
			least = formNone // secret "db" not found
		}
		if least != formNone {
			return s.bare(least, after, func(i int) bool { return classes[s.text[i]]&space != 0 })
		}
	case next|0x20 == 'b' && strings.EqualFold(name, "identified") && classes[s.at(after+3)]&quote != 0:
		return s.bare(FormNumber, after+len("BY "), nil)
	}
	return end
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
		if redacted, revealed := s.mask.rule(name, strings.TrimLeft(name, "-")); redacted {
			return FormFlag
		} else if revealed {
			return formNone
		}
	}
	if query && lastWordIn(name, secretQueryWords) {
		return FormNumber
	}
	return threshold(name)
}

// assigned masks the value in name=value, which starts at from.
func (s *scanner) assigned(start, end, from int) int {
	name, before := s.text[start:end], s.at(start-1)
	query := before == '?' || before == '&' || before == '#'
	const long = 12
	least := s.threshold(name, query)
	if _, revealed := s.mask.rule(name); query && !revealed && secretLongQueryNames[name] && from+long <= len(s.text) && !strings.ContainsAny(s.text[from:from+long], "&# \"") {
		least = min(least, FormText)
	}
	if least == formNone {
		return end
	}
	// A value may hold spaces in an environment entry, and between semicolons.
	spaced := before == ';' || before == ' ' && s.at(start-2) == ';' || (before == 0 || before == '\n') && strings.ToUpper(name) == name
	return s.bare(least, from, func(i int) bool {
		switch c := s.text[i]; {
		case c == '\n' || c == '\r':
			return true
		case classes[c]&space != 0:
			return !spaced || s.startsPair(i+1)
		case classes[c]&quote != 0:
			return !isAlphanumeric(s.at(i+1)) && (c == '"' || s.at(i+1) == 0 || s.at(i+1) == ' ')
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
	if least == formNone {
		return end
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
	if least == formNone || open < 0 || s.at(end+open-1) == '/' {
		return end
	}
	from := end + open + 1
	if s.has(from, "<![CDATA[") {
		if n := strings.Index(s.text[from:], "]]>"); n >= 0 {
			return s.hide(from, from+n+len("]]>"))
		}
		return s.hide(from, len(s.text))
	}
	if stop := s.until(from, "<"); stop < len(s.text) || len(s.text) > maxString {
		return s.value(least, from, stop)
	}
	return from
}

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
	case escapes == 0 && (c == '[' || c == '{') && !s.has(from, redacted):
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
	for stop < len(s.text) && !ends(stop) {
		stop++
	}
	return s.value(least, from, stop)
}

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
