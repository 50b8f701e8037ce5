package roles

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/generator/model"
	"github.com/decogen/decogen/internal/shape"
)

// sureReadRules find the reads that can be repeated without asking. Each needs a name that
// says so, a result that fits that name, and no sign of a change (doubts.go). A read that
// they miss only loses a retry, while a write that they let through may be made twice.
var sureReadRules = []rule{
	{
		name:       "a get",
		role:       read,
		sure:       true,
		matches:    func(m *method) bool { return m.isSureRead(givesAnything) },
		example:    "GetByNameAndTag(ctx context.Context, name, tag string) (*Repo, error)",
		notExample: "GetJob(ctx context.Context) (*Item, error)",
	},
	{
		name:       "a load of data",
		role:       read,
		sure:       true,
		matches:    func(m *method) bool { return m.isSureRead(givesData) },
		example:    "LoadUser(ctx context.Context, id int) (*User, error)",
		notExample: "LoadFixtures(ctx context.Context) (int, error)",
	},
	{
		name:       "a list or a search",
		role:       read,
		sure:       true,
		matches:    func(m *method) bool { return m.isSureRead(givesMany) },
		example:    "ListUsers(ctx context.Context, filter Filter) (*UserPage, error)",
		notExample: "ListItem(ctx context.Context, item Item) (Listing, error)",
	},
	{
		name:       "a query by key or filter",
		role:       read,
		sure:       true,
		matches:    (*method).isQueryForRecords,
		example:    "QueryByID(ctx context.Context, id int) (User, error)",
		notExample: "QueryUsers(ctx context.Context, sql string) ([]User, error)",
	},
	{
		name:       "a count",
		role:       read,
		sure:       true,
		matches:    func(m *method) bool { return m.isSureRead(givesCount) },
		example:    "CountUsers(ctx context.Context) (int, error)",
		notExample: "CountVisit(ctx context.Context, id int) (int, error)",
	},
	{
		name:       "a question",
		role:       read,
		sure:       true,
		matches:    func(m *method) bool { return m.isSureRead(givesYesOrNo) },
		example:    "HasAccess(ctx context.Context, user int) (bool, error)",
		notExample: "HashPassword(ctx context.Context, password string) (bool, error)",
	},
	{
		name: "a noun, then a verb that reads",
		role: read,
		sure: true,
		matches: func(m *method) bool {
			p, ok := m.phraseAround(withTrait(followsAnyNoun))
			if !ok || slices.ContainsFunc(p.before, cannotBeSubject) {
				return false
			}
			// These words are no nouns, so what stands before them need not be known. But with
			// an object they may be part of one, as in CacheGetResult and LogGetRequest.
			isTheVerb := len(p.object()) == 0 || m.areNouns(p.before) && !slices.ContainsFunc(p.before, isAction)
			return isTheVerb && m.agreesWith(p)
		},
		example:    "OrgSecretFind(ctx context.Context, org int, name string) (*Secret, error)",
		notExample: "CreateIfNotExists(ctx context.Context, name string) (bool, error)",
	},
	{
		name: "a noun, then List, Search, Lookup or Count",
		role: read,
		sure: true,
		matches: func(m *method) bool {
			// These may be the object of a verb that is not listed, as in BumpCount.
			p, ok := m.phraseAround(withTrait(followsKnownNoun))
			if !ok || len(p.object()) > 0 {
				return false
			}
			mayRecordSearch := !verbHas(p.verb, neverRecorded) && slices.ContainsFunc(p.before, isAction) // as LogSearch does
			return !mayRecordSearch && m.areNouns(p.before) && m.agreesWith(p)
		},
		example:    "RepoList(ctx context.Context, user *User) ([]*Repo, error)",
		notExample: "ShuffleList(ctx context.Context, id int) ([]Item, error)",
	},
	{
		name: "a lookup by key",
		role: read,
		sure: true,
		matches: func(m *method) bool {
			return m.startsWith("By") && !m.named("By") && m.agreesWith(phrase{verb: "get", after: m.words})
		},
		example:    "BySlug(ctx context.Context, slug string) (*Order, error)",
		notExample: "Bypass(ctx context.Context, id string) (bool, error)",
	},
	{
		name: "a noun, looked up by key",
		role: read,
		sure: true,
		matches: func(m *method) bool {
			p, ok := m.phraseAround(func(word string) bool { return word == "by" })
			if !ok || !m.hasResults() {
				return false
			}
			// OrderByName and TagByID may be commands, so a word that is also a verb will not do.
			isNoun := func(word string) bool { return plainNouns.has(word) || isPlural(word) }
			givesIt := namesType(p.before[len(p.before)-1], itemName(m.Values()[0]))
			return all(p.before, isNoun) && givesIt && m.agreesWith(phrase{verb: "get", after: m.words})
		},
		example:    "UserByEmail(ctx context.Context, email string) (*User, error)",
		notExample: "ChargeByCard(ctx context.Context, card string) (*Payment, error)",
	},
}

// A phrase is a name, split at its verb. UserFindByEmail is user, find, and by email.
type phrase struct {
	before []string
	verb   string
	after  []string
}

// phraseAround splits the name of m at the first verb that is not its first word.
func (m *method) phraseAround(isVerb func(word string) bool) (phrase, bool) {
	for i := 1; i < len(m.words); i++ {
		if isVerb(m.words[i]) {
			return phrase{m.words[:i], m.words[i], m.words[i+1:]}, true
		}
	}
	return phrase{}, false
}

// object returns the words that say what the verb is about: open and orders, of
// ListAllOpenOrdersByUser.
func (p phrase) object() []string {
	words := p.after
	if i := slices.IndexFunc(words, prepositions.has); i >= 0 {
		words = words[:i]
	}
	for len(words) > 0 && quantifiers.has(words[0]) {
		words = words[1:]
	}
	return words
}

// isSureRead reports whether the name of m starts with a verb that gives such a result, and all else agrees.
func (m *method) isSureRead(gives meaning) bool {
	return verbHas(m.verb(), gives) && m.agreesWith(phrase{verb: m.verb(), after: m.afterVerb()})
}

// agreesWith reports whether m gives what the verb of p promises, and shows no sign of a change.
func (m *method) agreesWith(p phrase) bool {
	return m.hasResults() && m.resultFits(p) && !m.mayChange(p)
}

// resultFits reports whether the first result of m is what the verb of p would give.
func (m *method) resultFits(p phrase) bool {
	result, object := m.Values()[0], p.object()
	isAboutMany := slices.ContainsFunc(object, isPlural)
	switch verbs[p.verb] & makesSureRead {
	case givesYesOrNo:
		return isKind(result, aBool) || isReply(result)
	case givesCount:
		// CountVisit adds one, where CountVisits and CountUnread ask.
		asks := len(object) == 0 || isAboutMany || isAdjective(object[len(object)-1])
		holdsCount := isKind(result, anInteger) || isCollection(result) || isReply(result)
		return asks && holdsCount
	case givesMany:
		// ListItem and ListForSale may put one up for sale, and give a record of that.
		namesNoThing := len(p.after) == 0 || p.after[0] == "by" || quantifiers.has(p.after[0])
		mayBePage := isKind(result, aPointer|anotherValue|anInterface)
		isPageOfMany, isPlainReply := isAboutMany && mayBePage, namesNoThing && isReply(result)
		return isCollection(result) || isPageOfMany || isPlainReply
	case givesData:
		// A number or a flag may say how much was loaded, or marked as read.
		isFigure := allAre(m.Values(), anInteger|aBool)
		namesNoData := slices.ContainsFunc(object, func(word string) bool { return notData.has(strings.TrimSuffix(word, "s")) })
		meansOther := namesNoData && !verbHas(p.verb, hasOneMeaning)
		mayPutIn := !verbHas(p.verb, putsNothingIn) && !givesWhatItLoads(result, object)
		return !isFigure && !meansOther && !mayPutIn
	}
	return true
}

// givesWhatItLoads reports whether result is the thing that a Load names. To load is also to put
// in, and LoadTruck or LoadFunds gives a record of that: a Manifest, a Receipt or a mere reply.
func givesWhatItLoads(result *model.Var, object []string) bool {
	if len(object) == 0 || isCollection(result) || isKind(result, aByteSlice|anEmptyInterface) {
		return true
	}
	// A type that is named after the call, as LoadTruckResponse is, says nothing.
	if isReply(result) {
		return false
	}
	typeWords := splitWords(itemName(result))
	return slices.ContainsFunc(object, func(word string) bool {
		return slices.Contains(typeWords, word) || slices.Contains(typeWords, strings.TrimSuffix(word, "s"))
	})
}

// isCollection reports whether v is a slice, a map or an iterator.
func isCollection(v *model.Var) bool {
	return isKind(v, aSlice) || isMap(v.Go) || flow(v.Go) == model.AnIterator
}

// isReply reports whether the type of v is named as an envelope, which may hold any answer.
func isReply(v *model.Var) bool {
	return hasSuffix(shape.Short(v.Go), "Response", "Resp", "Reply", "Output", "Result", "Results", "Page", "List")
}

func isAdjective(word string) bool { return adjectives.has(word) || strings.HasSuffix(word, "ed") }

// cannotBeSubject reports whether word, before a verb that reads, makes the name more than
// a read, as in EnsureExists, TouchIfExists and QueueGet.
func cannotBeSubject(word string) bool {
	isTakenByReading := handedOutOnce.has(word) || sharedOut.has(word)
	isGrammar := conjunctions.has(word) || prepositions.has(word) || conditions.has(word)
	return isOnlyAction(word) || isGrammar || isTakenByReading
}

// areNouns reports whether there is evidence that each of the words is a noun.
func (m *method) areNouns(words []string) bool {
	return m.hasResults() && all(words, func(word string) bool {
		namesResult := namesType(word, itemName(m.Values()[0]))
		takesItsID := slices.ContainsFunc(m.inputs, func(v *model.Var) bool { return strings.EqualFold(v.Name, word+"id") })
		signatureShowsIt := namesResult || takesItsID
		isNoun := plainNouns.has(word) || signatureShowsIt || m.receiver.manages(word)
		return isNoun && !cannotBeSubject(word)
	})
}

// manages reports whether r has a method such as GadgetCreate, which shows that gadget is a noun.
func (r *receiver) manages(word string) bool {
	return r.has(func(m *method) bool {
		return verbHas(m.lastWord(), manages) && len(m.words) > 1 && m.words[len(m.words)-2] == word
	})
}

// namesType reports whether word, or its singular, is the last word of a type's name.
func namesType(word, typeName string) bool {
	words := splitWords(typeName)
	last := words[len(words)-1]
	return last != "" && (word == last || word == last+"s" || word == last+"es")
}

func all(words []string, is func(string) bool) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !is(word) })
}
