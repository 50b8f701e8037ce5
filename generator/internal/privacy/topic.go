package privacy

import (
	"slices"

	"github.com/decogen/decogen/support/masking"
)

// This file says what a row of the table in topics.go means.

// A topic is a sort of private value. It covers a value if every condition that it sets holds.
type topic struct {
	hides Use   // the uses that it forbids
	in    place // where its words count

	// One of these must hold of a name in those places:
	words       list // it has one of them
	nouns       list // it stands for one of them, as CardStore and cardNumber both stand for a card
	secretNames bool // it is the name of a secret

	endings list // the value's own name or its type's ends in one of these
	among   list // one of these is in any name around the value, or else
	beside  list // one of these is in the name of a value beside it

	unless       list // none of these is in its name, its struct's or its method's
	unlessBeside list // none of these is in the name of another value of its call
	unlessField  list // none of these is in the name of another field of its struct

	vague list // these words of its own name do not say what it is of, so they leave that to its owner

	// bearer is set if an ID of this topic is as good as a password. A parameter is then taken
	// for one unless its name clearly says that it is something else's.
	bearer   bool
	textOnly bool // it does not cover a number

	// Values that it covers, and values that no topic does. topics_test.go says how they are written.
	examples, lookAlikes string
}

// A place is where a name stands, as seen from a value. Places can be combined with |.
type place uint16

const (
	inName place = 1 << iota
	inType
	inStruct
	inMethod // or in the struct that wraps its arguments or results
	inRecord // if there is just one, so that the guess is a safe one
	inAnyRecord
	inInterface
	inPackage
	inOuter

	inOwn   = inName | inType
	inOwner = inStruct | inMethod | inRecord | inInterface
)

// names returns those of o that stand in the given places.
func (o Owner) names(in place) (names []string) {
	add := func(at place, more ...string) {
		if in&at != 0 {
			names = append(names, more...)
		}
	}
	add(inStruct, o.Structs...)
	add(inMethod, o.Wrappers...)
	add(inMethod, o.Method)
	add(inAnyRecord, o.Records...)
	if len(slices.Compact(slices.Clone(o.Records))) == 1 {
		add(inRecord, o.Records[0])
	}
	add(inInterface, o.Interface)
	add(inPackage, o.Packages...)
	add(inOuter, o.Outer...)
	return names
}

// names returns v's own names that stand in the given places.
func (v Value) names(in place) (names []string) {
	if in&inName != 0 {
		names = append(names, v.Name)
	}
	if in&inType != 0 {
		names = append(names, v.Types...)
	}
	return names
}

func (t topic) covers(v Value) bool {
	if t.hides&v.Use == 0 || t.textOnly && v.Form <= masking.FormNumber {
		return false
	}
	return t.fitsEnding(v) && t.isNamedBy(v) && t.fitsSetting(v) && !t.excuses(v)
}

func (t topic) fitsEnding(v Value) bool {
	in := t.in & inOwn
	if in == 0 {
		in = inOwn
	}
	return t.endings == nil || slices.ContainsFunc(v.names(in), t.endings.ends)
}

// isNamedBy reports whether v has a name of the topic, or is left to an owner that has one.
func (t topic) isNamedBy(v Value) bool {
	if t.words == nil && t.nouns == nil && !t.secretNames {
		return true // its ending is enough
	}
	own := v.names(t.in)
	isOwnNoun := func(name string) bool {
		return t.nouns != nil && (t.nouns.ends(v.stem(name)) || t.nouns.ends(withoutLastWord(name)))
	}
	if t.words.inAny(own) || slices.ContainsFunc(own, isOwnNoun) {
		return true
	}
	if !v.saysWhose(t.vague) {
		return t.namesOwner(v.Owner, t.in)
	}
	// A record is only a guess at what a method is about, and too weak to overrule a name.
	return t.bearer && t.namesOwner(v.Owner, t.in&^(inRecord|inAnyRecord)) && v.mayBeOfItsCall()
}

func (t topic) namesOwner(o Owner, in place) bool {
	return slices.ContainsFunc(o.names(in), func(name string) bool {
		isSecret := t.secretNames && masking.MasksName(name, masking.FormOther)
		isNoun := t.nouns != nil && t.nouns.ends(o.noun(name))
		return isSecret || isNoun || t.words.in(name)
	})
}

func (t topic) fitsSetting(v Value) bool {
	if t.among == nil && t.beside == nil {
		return true
	}
	around := slices.Concat(v.Owner.names(inOwner|inAnyRecord|inPackage|inOuter), v.Owner.Setting)
	return t.among.inAny(around) || t.beside.inAny(append(v.names(inOwn), v.Owner.Beside...))
}

func (t topic) excuses(v Value) bool {
	beside := t.unlessField
	if v.isOfCall() {
		beside = t.unlessBeside
	}
	return t.unless.inAny(append(v.Owner.names(inStruct|inMethod), v.Name)) || beside.inAny(v.Owner.Beside)
}
