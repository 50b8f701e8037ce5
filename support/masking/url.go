package masking

import "strings"

// This file finds the secrets of a URL or a DSN that have no name.

// slashes returns the length of the "://" at i, which JSON may escape, or else 0.
func (s *scanner) slashes(i int) int {
	for _, mark := range [...]string{"://", `:\/\/`} {
		if s.has(i, mark) {
			return len(mark)
		}
	}
	return 0
}

// url looks at the URL whose scheme ends at colon.
func (s *scanner) url(colon int) {
	start := colon + s.slashes(colon)
	end := start
	for end < len(s.text) && !s.isSpace(end) && s.text[end] != '"' && (s.text[end] != ':' || s.slashes(end) == 0) {
		end++
	}
	s.link = end
	link := s.text[start:end]
	s.userinfo(start, link, s.has(colon-len("https"), "https") || s.has(colon-len("http"), "http"))
	for _, prefix := range secretPaths {
		if strings.HasPrefix(link, prefix) {
			s.hide(start+len(prefix), end)
		}
	}
	if _, fragment, _ := strings.Cut(link, "#"); isRandom(fragment) {
		s.hide(end-len(fragment), end)
	}
}

// isRandom reports whether a fragment looks like a key, and not a place in a page.
func isRandom(text string) bool {
	has := func(is func(byte) bool) bool {
		return strings.ContainsFunc(text, func(r rune) bool { return r < 0x80 && is(byte(r)) })
	}
	return len(text) >= 16 && !strings.ContainsAny(strings.TrimRight(text, "=.,)"), "./=&%") && has(isDigit) && has(isUpper) && has(isLower)
}

// userinfo masks the password of link, which is at start, or its user if that may be a token.
func (s *scanner) userinfo(start int, link string, web bool) {
	authority := link
	if i := strings.IndexAny(link, `/?#\`); i >= 0 {
		authority = link[:i]
	}
	user, rest, found := strings.Cut(authority, ":")
	at := strings.LastIndexByte(authority, '@')
	if at < 0 && !strings.HasPrefix(user, "[") && strings.Trim(rest, "0123456789") != "" {
		at = strings.IndexByte(link, '@') // no port, so a password with an unescaped / ? or #
	}
	if at < 0 {
		return
	}
	password := ""
	if found && at > len(user) {
		password = link[len(user)+1 : at]
		s.hide(start+len(user)+1, start+at)
	} else {
		user = link[:at]
	}
	if IsTokenUser(user, password) || web && password == "" && user != "git" {
		s.hide(start, start+len(user))
	}
}

// IsTokenUser reports whether the user of a URL looks like the secret itself.
func IsTokenUser(user, password string) bool {
	return password == "x-oauth-basic" || len(user) >= 16 && len(password) <= 1 || len(user) >= 32
}

// isAddress reports whether what starts at i ends a DSN such as user:x@tcp(host).
func (s *scanner) isAddress(i int) bool {
	end := s.skip(i, inWord)
	switch host := s.text[i:end]; s.at(end) {
	case '(', '/':
		return true
	case ':':
		return isDigit(s.at(end+1)) && !strings.HasPrefix(host, "sha") // an image's digest
	}
	return false
}
