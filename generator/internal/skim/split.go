package skim

import (
	"bytes"
	"go/token"
)

// splitter cuts source into declarations by counting brackets.
type splitter struct {
	src   []byte
	decls []*Decl
	decl  *Decl // the one being read
	depth int

	last      byte   // the last character of the last token; 'a' for a word
	word      []byte // the last token, if it is a word
	fresh     bool   // the next token starts a statement
	boundary  int    // the end of the line of the last token, or -1 while on it
	naming    bool   // the next word is a declared name
	listing   bool   // the last token is a declared name
	grouped   bool   // decl is of the form "var ( ... )"
	receiver  bool   // reading a method's receiver
	tokens    int    // in decl so far, outside brackets
	arguments bool   // past the name of the receiver's type
	opened    int    // offset of the outermost open brace, if it may be a body
}

// split cuts src into declarations, and reports whether its brackets balance.
// If they do not, set lenient: a keyword in the first column then starts a
// declaration at any depth.
func split(src []byte, lenient bool) ([]*Decl, bool) {
	s := &splitter{src: src, fresh: true, decl: &Decl{}}
	balanced := true
	i := len(src) - len(bytes.TrimPrefix(src, []byte("\ufeff")))
	for i < len(src) {
		c := src[i]
		if !s.receiver && (s.depth > 1 || s.depth == 1 && !s.grouped) {
			if !significant[c] && (!lenient || i == 0 || src[i-1] != '\n') {
				i++
				continue
			}
		}
		switch {
		case c == ' ' || c == '\t' || c == '\r':
			i++
		case c == '\n':
			i++
			s.endLine(i)
		case c == '/' && i+1 < len(src) && src[i+1] == '/':
			i = until(src, i, "\n")
		case c == '/' && i+1 < len(src) && src[i+1] == '*':
			start := i
			if i = min(until(src, i+2, "*/")+2, len(src)); bytes.IndexByte(src[start:i], '\n') >= 0 {
				s.endLine(i)
			}
		case c == '"' || c == '\'' || c == '`':
			i = literalEnd(src, i)
			s.token('"', nil)
		case letter(c):
			start := i
			for i < len(src) && (letter(src[i]) || src[i] == '.' && '0' <= c && c <= '9') { // 2. is a number
				i++
			}
			s.onWord(start, src[start:i], lenient && (start == 0 || src[start-1] == '\n'))
		default:
			s.onSymbol(i, c)
			balanced = balanced && s.depth >= 0
			s.depth = max(s.depth, 0)
			i++
		}
	}
	s.decl.end = len(src)
	return s.decls, balanced && s.depth == 0
}

// significant holds the characters that matter inside brackets.
var significant = [256]bool{'(': true, ')': true, '[': true, ']': true, '{': true, '}': true,
	'"': true, '\'': true, '`': true, '/': true}

func letter(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' || c >= 0x80
}

func until(src []byte, from int, end string) int {
	if n := bytes.Index(src[from:], []byte(end)); n >= 0 {
		return from + n
	}
	return len(src)
}

func literalEnd(src []byte, i int) int {
	quote := src[i]
	if quote == '`' {
		return min(until(src, i+1, "`")+1, len(src))
	}
	for i++; i < len(src) && src[i] != '\n'; i++ {
		switch src[i] {
		case quote:
			return i + 1
		case '\\':
			i++
		}
	}
	return min(i, len(src))
}

func (s *splitter) token(last byte, word []byte) {
	s.tokens++
	s.last, s.word, s.fresh, s.boundary, s.listing, s.naming = last, word, false, -1, false, false
}

func (s *splitter) endLine(next int) {
	if s.boundary < 0 {
		s.boundary = next
		s.fresh = s.fresh || !s.naming && bytes.IndexByte([]byte(`a")]}`), s.last) >= 0
	}
}

var keywords = map[string]token.Token{"package": token.PACKAGE, "import": token.IMPORT,
	"type": token.TYPE, "func": token.FUNC, "const": token.CONST, "var": token.VAR}

func (s *splitter) onWord(offset int, word []byte, force bool) {
	if kind, ok := keywords[string(word)]; ok && (force || s.depth == 0 && (s.fresh || kind != token.FUNC)) {
		start := s.boundary
		if start < 0 || s.depth > 0 {
			start = offset
		}
		s.decl.end = start
		s.decl = &Decl{Kind: kind, start: start, keyword: offset}
		s.decls = append(s.decls, s.decl)
		s.depth, s.grouped, s.receiver, s.tokens = 0, false, false, 0
		s.token('k', word)
		s.naming = true
		return
	}
	named := s.naming || s.grouped && s.depth == 1 && s.fresh
	s.token('a', word)
	switch {
	case s.receiver:
		if !s.arguments {
			s.decl.Receiver = string(word)
		}
	case named:
		s.decl.Names = append(s.decl.Names, Name{Text: string(word), Offset: offset})
		s.listing = true
	}
}

func (s *splitter) onSymbol(offset int, c byte) {
	d := s.decl
	naming := c == ',' && s.listing
	switch c {
	case '(':
		if s.last == 'k' {
			s.receiver, s.grouped = d.Kind == token.FUNC, d.Kind != token.FUNC
			naming, s.arguments = s.grouped, false
		}
		s.depth++
	case '{':
		if s.depth == 0 {
			s.opened = 0
			literal := string(s.word) == "struct" || string(s.word) == "interface"
			if d.Kind == token.FUNC && !literal {
				s.opened = offset
			} else if d.Kind == token.TYPE && literal && s.tokens == 3 { // type Name struct {
				s.opened, d.Interface = offset, string(s.word) == "interface"
			}
		}
		s.depth++
	case '[':
		s.arguments = true
		d.Generic = d.Generic || d.Kind == token.FUNC && s.listing && s.depth == 0
		s.depth++
	case ')', ']', '}':
		if s.depth--; s.depth == 0 {
			naming, s.receiver, s.grouped = s.receiver, false, false
			if c == '}' && s.opened > d.keyword && d.body == 0 {
				d.body, d.bodyEnd = s.opened, offset
			}
		}
	case '=':
		if s.listing && d.Kind == token.TYPE {
			d.Names[len(d.Names)-1].Alias = true
		}
	}
	s.token(c, nil)
	s.naming, s.fresh = naming, c == ';'
}
