package masking

import "strings"

// This file finds the value of a secret name that no = or : ties to it, in text.

// beside masks the value that follows the name from start to end, if the name is
// secret. after is past its closing quote, if it is quoted, and any blanks.
func (s *scanner) beside(start, end, after int, quoted bool) int {
	name, next := s.text[start:end], s.at(after)
	if from, ok := s.valueField(after, quoted); ok {
		if s.at(from-1) != '>' {
			return s.labelled(start, end, from, quoted)
		}
		if least := s.threshold(name, false); least != FormNone {
			return s.value(least, from, s.until(from, "<"))
		}
		return end
	}
	switch spaced := after > end && !quoted; {
	case spaced && name[0] == '-' && userFlags[name]: // curl -u ann:x
		if colon := s.skip(s.skip(after, quote), inWord); s.at(colon) == ':' {
			return s.bare(FormText, colon+1, func(i int) bool { return s.isSpace(i) || s.text[i] == next && classes[next]&quote != 0 })
		}
	case name[0] == '-' && (spaced && next != '-' || quoted && next == ','): // --password x, "--password", "x"
		if quoted {
			after = s.blanks(after + 1)
		}
		if least := s.threshold(name, false); least != FormNone && !s.has(after, `"--`) {
			return s.bare(least, after, s.isSpace)
		}
	case quoted && s.has(after, "\r\n\r\n") && s.has(start-len(`name="`), `name="`): // a part of a form
		if least := s.threshold(name, false); least != FormNone {
			from := after + len("\r\n\r\n")
			part, _, _ := strings.Cut(s.text[from:], "\r\n--")
			return s.value(least, from, from+len(part))
		}
	case spaced && next|0x20 == 'b' && strings.EqualFold(name, "identified") && classes[s.at(after+3)]&quote != 0:
		return s.bare(FormNumber, after+len("BY "), nil)
	case spaced && len(name) >= len("token"):
		return s.sentence(name, end, after)
	}
	return end
}

// valueField returns where the value starts, if the field at i is one called
// "value", as in {"name": "password", "value": "x"} and its like in YAML and XML.
func (s *scanner) valueField(i int, quoted bool) (from int, ok bool) {
	const near = 64
	limit := i + near
	if s.at(i) == ',' {
		i++
	} else if s.has(i, "</") {
		i += 1 + strings.IndexByte(s.text[i:min(limit, len(s.text))], '>')
	}
	for i < limit && (classes[s.at(i)]&(space|quote) != 0 || s.at(i) == '\\' || s.at(i) == '<') {
		i++
	}
	if !quoted && s.at(i)|0x20 != 'v' {
		return 0, false
	}
	end := s.skip(i, inWord)
	if end == i || !IsValue(s.text[i:end]) {
		return 0, false
	}
	for s.at(end) == '\\' || classes[s.at(end)]&quote != 0 {
		end++
	}
	c := s.at(end)
	return end + 1, c == ':' || c == '=' || c == '>'
}

// sentence masks the value in PASSWORD 'x', "the password is x" or "bad token x".
// A name alone is not enough: secret "db" not found.
func (s *scanner) sentence(name string, end, from int) int {
	ends := func(word string) bool { return strings.EqualFold(name[max(0, len(name)-len(word)):], word) }
	password := ends("password")
	if !password && !ends("token") {
		return end
	}
	least := s.threshold(name, false)
	if least == FormNone {
		return end
	}
	if s.has(from, "is ") {
		from += len("is ")
	}
	switch {
	case !password:
		return s.loose(end, from, 16)
	case classes[s.at(from)]&quote != 0:
		return s.bare(least, from, nil)
	}
	return s.loose(end, from, 6)
}

// phrase masks the value at from if the name from start to end is secret along
// with the word before it, as in "API key: x".
func (s *scanner) phrase(start, end, from int) int {
	if s.at(start-1) != ' ' {
		return end
	}
	first := start - 1
	for first > start-16 && isLetter(s.at(first-1)) {
		first--
	}
	if first == start-1 || s.threshold(s.text[first:end], false) == FormNone ||
		Threshold(s.text[first:start]) != FormNone && !strings.EqualFold(s.text[start:end], "key") { // as in "token count: 100000"
		return end
	}
	return s.loose(end, min(s.blanks(from), len(s.text)), 6)
}
