package roles

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds the signs that a method which is named as a read may change something.
// A sign keeps a read from being sure. It is too weak to make the method a write.

// doubts are the signs. Each is asked of every sure read, whose name is p.
var doubts = []func(m *method, p phrase) bool{
	(*method).namesChange,
	(*method).joinsUnknownAction,
	(*method).getsSomethingOnce,
	(*method).mayTakeFromQueue,
	(*method).mayStoreArgument,
	(*method).mayPutOnList,
	(*method).mayMoveSomething,
	(*method).mayRecordQuestion,
	(*method).takesSwitchForChange,
	(*method).givesSomethingToSettle,
}

// mayChange reports whether m, whose name is p, shows any of the signs.
func (m *method) mayChange(p phrase) bool {
	return slices.ContainsFunc(doubts, func(shows func(*method, phrase) bool) bool { return shows(m, p) })
}

// namesChange reports whether a later word of p may be the real verb, as in ListAdd,
// ReadReceiptSend and GetWithLock.
func (*method) namesChange(p phrase) bool {
	beforeKeys := p.after // in GetByUpdateTime, update is part of a key
	if i := slices.Index(p.after, "by"); i >= 0 {
		beforeKeys = p.after[:i]
	}
	if anyVerbHas(beforeKeys, edits) || conditions.hasAny(p.after) || slices.Contains(p.after, "locked") {
		return true
	}
	for i := 1; i < len(p.after); i++ {
		if (p.after[i-1] == "with" || p.after[i-1] == "for") && locking.has(p.after[i]) {
			return true
		}
	}
	// Get is always a verb, so GetUpload gets an upload. List and Read may be nouns, which
	// leaves the last word to be the verb.
	object := p.object()
	return len(object) > 0 && !verbHas(p.verb, neverNoun) && isOnlyAction(object[len(object)-1])
}

// joinsUnknownAction reports whether a conjunction brings in a word that is neither harmless
// nor a key, as in GetByIDAndTouch.
func (m *method) joinsUnknownAction(phrase) bool {
	for i := 1; i < len(m.words); i++ {
		if conjunctions.has(m.words[i-1]) && !isHarmless(m.words[i]) && !m.joinsKey(i) {
			return true
		}
	}
	return false
}

// getsSomethingOnce reports whether each call may get a fresh thing, as GetNextID,
// GetAccessToken and GetInvoiceNumber(ctx) do.
func (m *method) getsSomethingOnce(p phrase) bool {
	object := p.object()
	if len(object) == 0 || verbHas(p.verb, makesNothing) {
		return false
	}
	last := object[len(object)-1]
	// FindToken and GetTokenByID look for one that is there already.
	looksUp := verbHas(p.verb, findsExisting) || slices.Contains(p.after, "by") || m.takesOwnID(last)
	isSecretCode := last == "code" && codesSentOnce.hasAny(object)
	mayBeMinted := (handedOutOnce.has(last) || isSecretCode) && !looksUp
	mayBeDrawn := (last == "number" || last == "id") && !m.hasInputs()
	mayBeMade := mayBeMinted || mayBeDrawn
	isCalledFresh := freshness.hasAny(object) || strings.Contains(m.name, "OneTime")
	return mayBeMade || isCalledFresh || m.givesUnnamedGrant(p)
}

// givesUnnamedGrant reports whether m asks for one thing, and gives a right to it instead, as
// FindTable(ctx, guests) (*Reservation, error) does.
func (m *method) givesUnnamedGrant(p phrase) bool {
	typeWords := splitWords(shape.Short(m.Values()[0].Go))
	given := typeWords[len(typeWords)-1]
	return grants.has(given) && !slices.Contains(p.object(), given) && !slices.Contains(p.after, "by")
}

// takesOwnID reports whether m is given the ID of the thing, which therefore exists already,
// as in GetTicket(ctx, ticketID). A bare id is its own if another method creates such things.
func (m *method) takesOwnID(thing string) bool {
	if !m.hasInputs() || !keptAsRecords.has(thing) {
		return false
	}
	name := strings.ToLower(m.inputs[0].Name)
	createsThing := func(other *method) bool { return other.verb() == "create" && other.lastWord() == thing }
	return name == thing+"id" || name == "id" && m.receiver.has(createsThing)
}

// mayTakeFromQueue reports whether m may remove what it returns from a queue or a pool.
func (m *method) mayTakeFromQueue(p phrase) bool {
	if !mayTakeWork(p.verb) || slices.Contains(p.after, "by") || m.takesID() {
		return false
	}
	object := p.object()
	namesWork := len(object) > 0 && isWork(object[len(object)-1])
	namesNone := allAre(m.inputs, aDuration|aVariadic|aBool|anInteger)
	namesTaker := slices.ContainsFunc(m.inputNames(), func(name string) bool { return takers.hasAny(splitWords(name)) })
	showsQueue := namesTaker || m.receiver.isQueueOrPool()
	switch {
	case namesWork:
		return oftenTakesWork(p.verb) || namesNone || showsQueue
	case len(object) == 0:
		return m.receiver.isQueueOrPool() || m.givesWork() && namesTaker
	case waiting.has(object[len(object)-1]): // the name leaves the noun out, as FetchDue does
		return oftenTakesWork(p.verb) && m.givesWork() || showsQueue
	}
	return false
}

// takesID reports whether the first input of m is the ID of something other than the caller.
func (m *method) takesID() bool {
	if !m.hasInputs() {
		return false
	}
	words := splitWords(m.inputs[0].Name)
	return slices.Contains([]string{"id", "ids"}, words[len(words)-1]) && !takers.hasAny(words)
}

// mayStoreArgument reports whether m is given the very things that it lists or loads, as
// LoadUsers(ctx, users []User) is.
func (m *method) mayStoreArgument(p phrase) bool {
	object := p.object()
	if len(object) == 0 || verbHas(p.verb, neverNoun) {
		return false
	}
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		return isKind(v, aPointer|aSlice|anotherValue) && namesType(object[len(object)-1], itemName(v)) && !m.isFilter(v, p)
	})
}

// mayMoveSomething reports whether m is told how much to move, or where to put it, as
// GetRefund(ctx, id, amount) and FetchImage(ctx, url, destDir) are. After By, and in a search,
// such a value is only something to compare with.
func (m *method) mayMoveSomething(p phrase) bool {
	if verbHas(p.verb, onlyLooks) || slices.Contains(p.after, "by") {
		return false
	}
	asksForFigure := figures.hasAny(p.object())
	return slices.ContainsFunc(m.inputNames(), func(name string) bool {
		words := splitWords(name)
		isAmount := amounts.has(words[0]) && !asksForFigure
		isDestination := destinations.has(words[0]) && places.has(words[len(words)-1])
		return isAmount || isDestination
	})
}

// mayRecordQuestion reports whether asking may itself count, as it does when a rate limiter
// is asked IsAllowed, or a filter of duplicates IsDuplicate.
func (m *method) mayRecordQuestion(p phrase) bool {
	isQuestion := verbHas(p.verb, givesYesOrNo) && !verbHas(p.verb, neverRecorded)
	return isQuestion && (counters.hasAny(splitWords(m.receiver.Declared)) || countedQuestions.hasAny(p.after))
}

// takesSwitchForChange reports whether m has a bool such as createIfMissing or autoAck.
func (m *method) takesSwitchForChange(phrase) bool {
	return slices.ContainsFunc(m.inputs, func(v *model.Var) bool {
		words := splitWords(v.Name)
		namesChange := anyVerbHas(words, edits) || locking.hasAny(words) || conditions.hasAny(words)
		return isKind(v, aBool) && namesChange
	})
}

// givesSomethingToSettle reports whether the caller must hand a result back, as it must a
// delivery or a lease. A second call would leave the first one unsettled.
func (m *method) givesSomethingToSettle(phrase) bool {
	return slices.ContainsFunc(m.Values(), func(v *model.Var) bool {
		t := v.Go
		if elem := shape.Elem(t); elem != nil {
			t = elem
		}
		return shape.Has(t, "Ack", "Nack", "Nak", "Release", "Unlock", "Rollback")
	})
}

// joinsKey reports whether the word at i, which follows a conjunction, names one more key:
// Tag does in GetByNameAndTag(ctx, name, tag), and Lock does not in GetByIDAndLock(ctx, id).
func (m *method) joinsKey(i int) bool {
	word := m.words[i]
	followsKey := slices.Contains(m.words[:i], "by") && m.words[i-1] != "then"
	if !followsKey || isOnlyAction(word) {
		return false
	}
	if commonKeys.has(word) || m.takesValueFor(word) {
		return true
	}
	// Where parameters have no names, only their number can tell.
	return m.words[i-1] == "and" && len(m.inputs) > 1 && !m.inputs[0].Named
}

// takesValueFor reports whether m takes something named after word: a tag, a tagID or an
// imageTag, but not a tagReason.
func (m *method) takesValueFor(word string) bool {
	return slices.ContainsFunc(m.inputNames(), func(name string) bool {
		words := splitWords(name)
		i := slices.Index(words, word)
		return i >= 0 && all(words[i+1:], commonKeys.has)
	})
}
