package scaffold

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
	// Follows says which values the kind follows under --follow. Their methods
	// are then among [Decorator.Methods].
	Follows Following
	// Guards is set if a call that escapes the kind may do harm. The user is told
	// when the target's own type does.
	Guards bool
	// Controls is set if the kind does more than watch. It then marks the context of
	// each transaction that it sees begin.
	Controls bool
}

// Following says which of the values that a method hands out a kind goes on to
// decorate.
type Following int

// The ways to follow.
const (
	FollowNothing                Following = iota
	FollowAll                              // results, and what callbacks are given
	FollowResults                          // but not what callbacks are given; a stream too, if forced
	FollowOutsideTransactions              // all, but for transactions
	FollowResultsAndTransactions           // as FollowResults, and what the callback of a begin is given
)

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
