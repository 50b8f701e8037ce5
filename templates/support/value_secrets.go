package support

import (
	"log/slog"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const decogenRedacted = "[REDACTED]"

func decogenSecret(key string) slog.Attr { return slog.String(key, decogenRedacted) }

// decogenMask holds the names given to --redact (true) and --reveal (false).
type decogenMask map[string]bool

// rule looks names up. Masking ignores case; revealing does not.
func (m decogenMask) rule(names ...string) (redacted, revealed bool) {
	for listed, redact := range m {
		for _, name := range names {
			redacted = redacted || redact && strings.EqualFold(listed, name)
			revealed = revealed || !redact && listed == name
		}
	}
	return redacted, revealed
}

// decogenSecretName reports whether a word of name, or two words together,
// suggest a secret: accessToken and X-Api-Key do, tokenizer does not.
func decogenSecretName(name string) bool {
	previous := ""
	for _, word := range decogenWords(name) {
		if decogenSecretWord(word) || decogenSecretWord(previous+word) {
			return true
		}
		for _, ending := range []string{"password", "secret", "token", "apikey"} { // PGPASSWORD
			if strings.HasSuffix(word, ending) {
				return true
			}
		}
		previous = word
	}
	return false
}

func decogenSecretWord(word string) bool {
	switch strings.TrimSuffix(word, "s") {
	case "password", "passwd", "pwd", "passphrase", "passcode", "secret", "token", "jwt", "bearer",
		"credential", "cred", "authorization", "authorisation", "cookie",
		"apikey", "privatekey", "privkey", "accesskey", "signingkey", "encryptionkey":
		return true
	}
	return false
}

// decogenWords splits an identifier or header name into lower-case words.
func decogenWords(name string) (words []string) {
	for _, run := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }) {
		letters, start := []rune(run), 0
		for i := 1; i < len(letters); i++ {
			endsAcronym := i+1 < len(letters) && unicode.IsLower(letters[i+1]) && string(letters[i+1:]) != "s"
			if unicode.IsUpper(letters[i]) && (!unicode.IsUpper(letters[i-1]) || endsAcronym) {
				words = append(words, strings.ToLower(string(letters[start:i])))
				start = i
			}
		}
		words = append(words, strings.ToLower(string(letters[start:])))
	}
	return words
}

// decogenText masks the secrets of any URL in s, and cuts s if it is long.
func decogenText(s string) string {
	if len(s) > 32 {
		return decogenScrub(s)
	}
	for i := 0; i < len(s); i++ { // most values are short and plain, and one pass shows it
		if s[i] == '@' || s[i] == '=' {
			return decogenScrub(s)
		}
	}
	return s
}

func decogenScrub(s string) string {
	size := len(s)
	if size > 8*decogenMaxString { // mask past the cut, so that it cannot split a password from its @
		s = s[:8*decogenMaxString]
	}
	if strings.Contains(s, "://") {
		s = decogenMaskPasswords(s)
	}
	if strings.IndexByte(s, '=') >= 0 {
		s = decogenMaskQuery(s)
	}
	if size <= decogenMaxString {
		return s
	}
	if end := decogenMaxString; len(s) > end {
		for end > 0 && !utf8.RuneStart(s[end]) {
			end--
		}
		s = s[:end]
	}
	return s + "...[cut from " + strconv.Itoa(size) + " bytes]"
}

// decogenMaskPasswords masks the password of each scheme://user:password@host.
func decogenMaskPasswords(s string) string {
	parts := strings.Split(s, "://")
	for i, part := range parts[1:] {
		link := part[:decogenIndex(part, " \t\r\n\"")]
		authority := link[:decogenIndex(link, "/?#")]
		user, rest, found := strings.Cut(authority, ":")
		at := strings.LastIndexByte(authority, '@')
		if at < 0 && !strings.HasPrefix(user, "[") && strings.Trim(rest, "0123456789") != "" {
			at = strings.IndexByte(link, '@') // no port, so a password with an unescaped / ? or #
		}
		if found && at > len(user) {
			parts[i+1] = user + ":" + decogenRedacted + part[at:]
		}
	}
	return strings.Join(parts, "://")
}

// decogenMaskQuery masks the value of each ?name=value or &name=value with a
// secret name.
func decogenMaskQuery(s string) string {
	var masked strings.Builder
	done := 0
	for i := decogenIndex(s, "?&") + 1; i < len(s); i += decogenIndex(s[i:], "?&") + 1 {
		name, value, found := strings.Cut(s[i:i+decogenIndex(s[i:], "&# \t\r\n\"")], "=")
		if found && decogenSecretName(name) {
			masked.WriteString(s[done:i] + name + "=" + decogenRedacted)
			i += len(name) + 1 + len(value)
			done = i
		}
	}
	if done == 0 {
		return s
	}
	return masked.String() + s[done:]
}

// decogenIndex returns the index of the first of chars in s, or else len(s).
func decogenIndex(s, chars string) int {
	if i := strings.IndexAny(s, chars); i >= 0 {
		return i
	}
	return len(s)
}
