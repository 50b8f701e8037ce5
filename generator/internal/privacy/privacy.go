// Package privacy judges by names whether a value is secret or private.
//
// A secret is masked in every mode. A private value is only left out of what decogen picks by
// itself under --values ids, so --show can still name it.
//
// The words for what is private are in the table in topics.go. Those for secrets are in
// support/masking, since generated code needs them too, for the keys of a map and for text.
package privacy

import (
	"slices"

	"github.com/decogen/decogen/support/masking"
)

// A Use is the reason why a log would show a value. Uses can be combined with |.
type Use uint8

// The uses.
const (
	ID       Use = 1 << iota // its name or its type's ends in a word such as id
	Key                      // its name ends in a word of --keys
	Enum                     // its type has constants
	Flag                     // it is a bool
	Count                    // it is an integer with a name such as limit
	Length                   // it is a slice
	Duration                 // it is a length of time
)

// A Value is a parameter, a result or a field, as far as its names go.
type Value struct {
	Name    string       // "" if it has none
	Types   []string     // the name of its type and, if that is an alias, of the type that it stands for
	Form    masking.Form // of its type
	Owner   Owner
	Use     Use      // 0 if the only question is whether it is secret
	Keyword string   // of a Key: the entry of --keys that its name ends in
	Choices []string // of an Enum: the names of its constants
}

// An Owner holds the names around a value, from the nearest outward. They say what a value such
// as id or Number is of.
type Owner struct {
	// Structs are the type and the name of the struct whose field the value is. If those say
	// what the struct stands for, the fields from Wrappers to Packages are empty.
	Structs []string
	// Wrappers are the same for a struct that only wraps the arguments or results of a call.
	Wrappers  []string
	Method    string
	Records   []string // the structs that the method, or the methods like it, give
	Interface string
	Packages  []string

	Outer   []string // the structs and the method that the owner is itself within
	Setting []string // the interface and the packages that it is within
	Beside  []string // the other fields, or the other parameters and results
	Things  []string // the structs that the interface mentions, and their fields
}

// A Verdict says whether a value may be logged. It may if neither field is set.
type Verdict struct {
	Secret  bool // it is masked in every mode, unless the user reveals it
	Private bool // it is not logged for its Use, unless the user names it
}

// Judge is the one function that decides whether a value is secret or private.
func Judge(v Value) Verdict { return Verdict{Secret: isSecret(v), Private: isPrivate(v)} }

func isSecret(v Value) bool {
	masksType := func(name string) bool { return masking.MasksType(name, v.Form) }
	masksMember := func(owner string) bool { return masking.MasksMember(owner, v.Name, v.Form) }
	return masking.MasksName(v.Name, v.Form) || slices.ContainsFunc(v.Types, masksType) ||
		slices.ContainsFunc(v.Owner.names(inStruct|inMethod), masksMember)
}

func isPrivate(v Value) bool {
	return slices.ContainsFunc(topics, func(t topic) bool { return t.covers(v) }) || hasPrivateChoices(v)
}

// hasPrivateChoices reports whether most constants of an enum give it away, as Male and Female
// do. A single one, such as SortByGender, does not.
func hasPrivateChoices(v Value) bool {
	private := 0
	for _, choice := range v.Choices {
		if isPrivate(Value{Name: choice, Use: Flag}) {
			private++
		}
	}
	return 2*private > len(v.Choices)
}
