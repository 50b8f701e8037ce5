// Package templates holds decogen's kinds, and the scaffold that they and
// yours are built on.
//
// A [Kind] fills in a [Decorator]: its options, its fields and the body of
// each [Method]. The scaffold writes the rest: the options type, Wrap, the
// signatures and comments, and the methods that pass straight through.
//
// Write identifiers plainly, as in jen.Id("start") and jen.Qual("time", "Now").
// They are settled against the user's names afterwards, and renamed only where
// two would clash. Take whatever comes from the source from the model.
package templates

import (
	"strings"

	"github.com/decogen/decogen/internal/names"
)

// A Kind is a kind of decorator.
type Kind struct {
	// Name is what --with, --skip and Layers call the kind: "ratelimit".
	Name string
	// Suffix ends the name of the options type: "RateLimit". It defaults to
	// Name in camel case.
	Suffix string
	// Summary completes the sentence "StoreWithKind ...".
	Summary string
	// Build describes the decorator of one target.
	Build func(*Decorator)
}

// Builtin returns the kinds that come with decogen.
func Builtin() []Kind {
	return []Kind{
		logKind, hooksKind, statsKind, treeKind, recordKind, otelKind, prometheusKind,
		retryKind, timeoutKind, rateLimitKind, breakerKind, cacheKind, recoverKind, lockKind,
		validateKind, fallbackKind, poolKind,
	}
}

func (k Kind) suffix() string {
	if k.Suffix != "" {
		return k.Suffix
	}
	var suffix strings.Builder
	for word := range strings.FieldsFuncSeq(k.Name, func(r rune) bool { return strings.ContainsRune("-_. ", r) }) {
		suffix.WriteString(names.Upper(word))
	}
	return suffix.String()
}
