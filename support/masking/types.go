package masking

import (
	"reflect"
	"slices"
	"strings"
)

// This file holds the rules that go by a type, a tag or a method.

var (
	// These identify something, so a method with a secret name may show them.
	// So does "key", unless the method's secret is a key.
	identifyingWords = set(`id ids uid uuid name names user username email login account owner tenant subject
		path namespace arn region version type kind scope scopes audience issuer role project service`)
	// A struct tag of one of these marks a secret, unless it says "false".
	secretTags = strings.Fields(`sensitive redact masq datapolicy`)
	// A type hides itself if it prints one of these in place of its contents.
	maskMarks = strings.Fields(`redact *** xxx ••• <secret> [secret] hidden masked sensitive filtered omitted`)
	// Of these structs, only the fields that people log are shown.
	familiarFields = map[string][]string{
		"net/http.Request":           strings.Fields(`Method URL Host Header ContentLength RemoteAddr`),
		"net/http.Response":          strings.Fields(`Status StatusCode Proto Header ContentLength`),
		"crypto/tls.ConnectionState": strings.Fields(`Version CipherSuite NegotiatedProtocol ServerName`),
	}
)

// Identifies reports whether name says that it identifies something. method is
// that of the value, and has a secret name.
func Identifies(name, method string) bool {
	if strings.EqualFold(name, "key") {
		return !strings.Contains(strings.ToLower(method), "key")
	}
	return lastWordIn(name, identifyingWords)
}

// MasksTag reports whether a field's tag says that it is secret.
func MasksTag(tag reflect.StructTag) bool {
	for _, key := range secretTags {
		if value, ok := tag.Lookup(key); ok && value != "false" {
			return true
		}
	}
	return tag.Get("log") == "-" || tag.Get("json") == "-"
}

// FamiliarFields returns the only fields that are shown of the struct called
// "path.Name", or nil if they all are.
func FamiliarFields(typeName string) []string { return familiarFields[typeName] }

// MasksType reports whether a type of the given name and form is secret. A PIN
// that looks like an enum is; a TokenState is not.
func MasksType(name string, form Form) bool {
	if form == FormFlag && (lastWordIn(name, secretWords) || lastWordIn(name, secretLastWords)) {
		form = FormNumber
	}
	return MasksName(name, form)
}

// IsMask reports whether text has a word that stands in for a secret.
func IsMask(text string) bool {
	text = strings.NewReplacer(`\u003c`, "<", `\u003e`, ">").Replace(strings.ToLower(text))
	return slices.ContainsFunc(maskMarks, func(mark string) bool {
		_, after, found := strings.Cut(text, mark)
		return found && !strings.HasPrefix(after, `":`) && !strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "=") // a field's name
	})
}

// IsName reports whether text could be the name of the value after it.
func IsName(text string) bool {
	s := scanner{text: text}
	return len(text) <= 64 && s.skip(0, inWord) == len(text)
}
