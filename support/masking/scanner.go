package masking

import (
	"slices"
	"strings"
)

// IsPlain reports whether text is short, and has no sign that a secret needs.
// Most values are so, and one pass shows it.
func IsPlain(text string) bool {
	if len(text) >= minToken {
		return false
	}
	for i := range len(text) {
		if classes[text[i]]&sign != 0 {
			return false
		}
	}
	return true
}

// A span is a piece of text to mask.
type span struct{ start, end int }

// replace returns text up to limit, with spans masked.
func replace(text string, limit int, spans []span) string {
	if len(spans) == 0 {
		return text[:limit]
	}
	slices.SortFunc(spans, func(a, b span) int { return a.start - b.start })
	var b strings.Builder
	done := 0
	for i, s := range spans {
		if s.start >= limit {
			break
		}
		if s.start > done || i == 0 {
			b.WriteString(text[done:s.start])
			b.WriteString(Redacted)
		}
		done = max(done, s.end)
	}
	b.WriteString(text[min(done, limit):limit])
	return b.String()
}

// The classes of a byte.
const (
	inWord = 1 << iota // of a name or a token
	space
	quote
	sign // no secret in a short text goes without one
)

var classes = func() (table [256]uint8) {
	for c := range table {
		if isAlphanumeric(byte(c)) {
			table[c] = inWord
		}
	}
	for class, members := range map[uint8]string{inWord: "_-.", space: " \t\r\n", quote: "\"'`", sign: "=: \t<%,"} {
		for i := range len(members) {
			table[members[i]] |= class
		}
	}
	return table
}()

func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }

// minToken is the length of the shortest word that is a token by its shape.
const minToken = 20

// A scanner finds the secrets in text, in one pass. Whatever looks ahead either
// moves the scan on to where it stopped, or stops within a bound.
type scanner struct {
	text  string
	mask  Mask
	spans []span

	link  int // where the last URL that was looked at ends
	colon int // just past the first colon since a space, or else 0
}

// at returns the byte at i, or 0.
func (s *scanner) at(i int) byte {
	if i < 0 || i >= len(s.text) {
		return 0
	}
	return s.text[i]
}

func (s *scanner) has(i int, prefix string) bool {
	return i >= 0 && i <= len(s.text) && strings.HasPrefix(s.text[i:], prefix)
}

// skip returns the end of the run of class that starts at i.
func (s *scanner) skip(i int, class uint8) int {
	for i < len(s.text) && classes[s.text[i]]&class != 0 {
		i++
	}
	return i
}

// until returns the index of the first of chars from i on, or the end.
func (s *scanner) until(i int, chars string) int {
	if n := strings.IndexAny(s.text[i:], chars); n >= 0 {
		return i + n
	}
	return len(s.text)
}

// hide masks the text from start to end, and returns end.
func (s *scanner) hide(start, end int) int {
	if start < end {
		s.spans = append(s.spans, span{start, end})
	}
	return max(start, end)
}

// scan finds the secrets that start before limit.
func (s *scanner) scan(limit int) {
	for i := 0; i < len(s.text); {
		c := s.text[i]
		switch class := classes[c]; {
		case class&inWord != 0:
			end := s.skip(i+1, inWord)
			i = max(end, s.word(i, end))
			continue
		case class&space != 0:
			if s.colon = 0; i >= limit {
				return
			}
		case c == ':' && s.slashes(i) > 0:
			s.url(i)
		case c == ':' && s.colon == 0:
			s.colon = i + 1
		case c == '@' && s.colon > 0 && i >= s.link && s.isAddress(i+1):
			s.hide(s.colon, i)
		}
		i++
	}
}

// word looks at the word from start to end, and returns where to go on.
func (s *scanner) word(start, end int) int {
	word, next := s.text[start:end], s.at(end)
	switch {
	case len(word) >= minToken && s.token(start, end):
		return end
	case len(word) < 2 && s.mask == nil || next == 0:
		return end
	case strings.HasSuffix(word, "-----BEGIN"):
		return s.privateKey(end)
	case (next == ' ' || next == '\t') && strings.EqualFold(word, "bearer"), next == ' ' && word == "Basic":
		return s.credentials(word, end+1)
	}
	return s.named(start, end)
}

// token masks a word that is a JWT, or has a provider's prefix.
func (s *scanner) token(start, end int) bool {
	word := strings.TrimRight(s.text[start:end], ".")
	end = start + len(word)
	if i := strings.Index(word, "eyJ"); i >= 0 && strings.Count(word[i:], ".") >= 2 {
		s.hide(start+i, end)
		return true
	}
	for _, prefix := range tokenPrefixes {
		if strings.HasPrefix(word, prefix) && strings.ContainsAny(word[len(prefix):], "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ") {
			s.hide(start, end)
			return true
		}
	}
	return false
}

// privateKey masks the body of the PEM block whose label starts at i, if it is one.
func (s *scanner) privateKey(i int) int {
	label, _, closed := strings.Cut(s.text[i:min(i+48, len(s.text))], "-----")
	if !closed || !strings.Contains(label, "PRIVATE KEY") {
		return i
	}
	start := i + len(label) + len("-----")
	if n := strings.Index(s.text[start:], "-----END"); n >= 0 {
		return s.hide(start, start+n)
	}
	return s.hide(start, len(s.text))
}

// credentials masks what follows the name of an HTTP authentication scheme.
func (s *scanner) credentials(scheme string, start int) int {
	start = s.skip(start, space)
	end := s.until(start, " \t\r\n\"'`,;)]}")
	value := s.text[start:end]
	if isProse(value) || scheme == "Basic" && (len(value) < 8 || !strings.ContainsAny(value[1:], "0123456789=ABCDEFGHIJKLMNOPQRSTUVWXYZ")) {
		return start
	}
	return s.hide(start, end)
}

func isProse(word string) bool {
	word, _, _ = strings.Cut(word[:min(len(word), 20)], `="`)
	return proseWords[strings.ToLower(strings.TrimRight(word, ":.="))]
}
