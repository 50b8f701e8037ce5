package names

import (
	"go/token"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Scope is a set of names in use.
type Scope map[string]bool

// Take reserves name or, if that is in use, the first free one of name2,
// name3 and so on.
func (s Scope) Take(name string) string {
	stem := name
	if last, _ := utf8.DecodeLastRuneInString(name); unicode.IsDigit(last) {
		stem += "_"
	}
	for n := 2; s[name] || token.IsKeyword(name); n++ {
		name = stem + strconv.Itoa(n)
	}
	s[name] = true
	return name
}

// Upper returns name with its first letter in upper case.
func Upper(name string) string { return mapFirst(name, unicode.ToUpper) }

// Lower returns name with its first letter in lower case.
func Lower(name string) string { return mapFirst(name, unicode.ToLower) }

// LowerFirstWord converts User to user, URLs to urls, HTTPClient to httpClient and OAuthApp to oauthApp.
func LowerFirstWord(name string) string {
	letters := []rune(name)
	capitals := 0
	for capitals < len(letters) && unicode.IsUpper(letters[capitals]) {
		capitals++
	}
	rest := string(letters[capitals:])
	lowerRun := rest[:len(rest)-len(strings.TrimLeftFunc(rest, unicode.IsLower))]
	if lastStartsNextWord := capitals > 2 && lowerRun != "" && lowerRun != "s"; lastStartsNextWord {
		capitals--
	}
	return strings.ToLower(string(letters[:capitals])) + string(letters[capitals:])
}

func mapFirst(name string, to func(rune) rune) string {
	if name == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(name)
	return string(to(first)) + name[size:]
}

// Snake converts HTTPClient to http_client.
func Snake(name string) string {
	var b strings.Builder
	letters := []rune(name)
	for i, r := range letters {
		if i > 0 && unicode.IsUpper(r) && letters[i-1] != '_' {
			endsAcronym := i+1 < len(letters) && unicode.IsLower(letters[i+1]) && string(letters[i+1:]) != "s"
			if !unicode.IsUpper(letters[i-1]) || endsAcronym {
				b.WriteByte('_')
			}
		}
		b.WriteRune(unicode.ToLower(r))
	}
	return b.String()
}

// Identifier drops from text whatever cannot be in an identifier.
func Identifier(text string) string {
	return strings.TrimLeftFunc(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return -1
	}, text), unicode.IsDigit)
}
