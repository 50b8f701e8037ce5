package roles

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/names"
	"github.com/decogen/decogen/internal/shape"
)

// This file holds the rules for requests: the methods that have nothing to do with their
// receiver's state, as most of a store's or a client's do.

// hiddenWriteRules find the names that start as a read does, and may not be one.
var hiddenWriteRules = []rule{
	{
		name:       "a second action in the name",
		role:       write,
		matches:    (*method).namesSecondAction,
		example:    "GetOrCreate(ctx context.Context, name string) (*User, error)",
		notExample: "GetOrDefault(ctx context.Context, name string) (*User, error)",
	},
	{
		name: "a get that changes or uses up what it gets",
		role: write,
		matches: func(m *method) bool {
			return m.named("GetSet", "GetDel", "GetEx") || m.startsWith("GetNext", "GetNew", "GetLock", "GetLease")
		},
		example:    "GetNextID(ctx context.Context) (int, error)",
		notExample: "GetNewsletter(ctx context.Context, id int) (*Message, error)",
	},
	{
		name:       "a read that takes a lock",
		role:       write,
		matches:    func(m *method) bool { return m.endsWith("ForUpdate") && !m.named("ForUpdate") },
		example:    "GetForUpdate(ctx context.Context, id int) (*Order, error)",
		notExample: "GetForUser(ctx context.Context, id int) (*Order, error)",
	},
	{
		name: "a check-in or a checkout",
		role: write,
		matches: func(m *method) bool {
			return m.startsWith("CheckIn", "CheckOut") || m.endsWith("Checkin", "Checkout") && !m.named("Checkin")
		},
		example:    "CheckIn(ctx context.Context, guest string) (*Order, error)",
		notExample: "CheckInventory(ctx context.Context, sku string) (int, error)",
	},
	{
		name: "a read from a queue",
		role: write,
		matches: func(m *method) bool {
			verb := m.leadingVerb()
			if !oftenTakesWork(verb) {
				return false
			}
			stem := names.Upper(verb)
			takesNext := m.startsWith(stem+"Next", "FetchNoWait", "FetchBatch", "FetchBytes", "ReadGroup")
			takesWork := isMadeOf(m.name, []string{stem}, []string{"Message", "Msg", "Job", "Task"}, []string{"", "s"})
			return takesNext || takesWork
		},
		example:    "FetchMessage(ctx context.Context) (*Message, error)",
		notExample: "FetchUser(ctx context.Context, id int) (*User, error)",
	},
	{
		name: "a fetch without a key",
		role: write,
		matches: func(m *method) bool {
			takesNoKey := !m.hasInputs() || m.takesFirst(anInteger|aDuration|aVariadic|aPointer|anotherValue)
			verb := m.leadingVerb()
			isBareFetch := m.named(names.Upper(verb)) && oftenTakesWork(verb) && !verbHas(verb, keyMayBeNumber)
			return isBareFetch && takesNoKey
		},
		example:    "Fetch(ctx context.Context, count int) ([]Message, error)",
		notExample: "Fetch(ctx context.Context, url string) ([]byte, error)",
	},
	{
		name: "raw SQL",
		role: write,
		matches: func(m *method) bool {
			// It may be an INSERT with a RETURNING clause.
			isQuery := isMadeOf(m.name, []string{"Query"}, []string{"", "Row", "x", "Rowx"}, []string{"", "Context"})
			return isQuery && m.takes(aString, aVariadic|aSlice)
		},
		example:    "QueryRow(ctx context.Context, query string, args ...any) (*Order, error)",
		notExample: "Query(ctx context.Context, filter Filter) ([]Order, error)",
	},
	{
		name: "a load that gives nothing back",
		role: write,
		matches: func(m *method) bool {
			return verbHas(m.leadingVerb(), needsResult) && !m.hasResults()
		},
		example:    "LoadFixtures(ctx context.Context) error",
		notExample: "LoadUser(ctx context.Context, id int) (*User, error)",
	},
}

// verbRules go by the first word of the name alone, so none is sure.
var verbRules = []rule{
	{
		name:       "a verb that usually reads",
		role:       read,
		matches:    func(m *method) bool { return verbHas(m.verb(), reads|makesSureRead) },
		example:    "SelectSeat(ctx context.Context, seat string) (*Order, error)",
		notExample: "Issue(ctx context.Context, user string) (*Order, error)",
	},
	{
		name: "a set of a value",
		role: idempotent,
		matches: func(m *method) bool {
			return verbHas(m.leadingVerb(), overwrites) && !notRepeatable.hasAny(m.afterVerb())
		},
		example:    "SetName(ctx context.Context, id int, name string) error",
		notExample: "SetNX(ctx context.Context, key, value string) (bool, error)",
	},
	{
		name: "a put under a key",
		role: idempotent,
		matches: func(m *method) bool {
			// Without a key, a second call may add a second item.
			const key = aString | aByteSlice | anInteger
			takesKeyAndValue := m.takes(key, anything) || m.takes(key, anything, aVariadic|aDuration)
			return m.startsWith("Put") && takesKeyAndValue && !notRepeatable.hasAny(m.afterVerb())
		},
		example:    "Put(ctx context.Context, key string, value []byte) error",
		notExample: "Put(ctx context.Context, order *Order) error",
	},
	{
		name:       "a verb that changes something",
		role:       write,
		matches:    func(m *method) bool { return verbHas(m.verb(), changes) },
		example:    "UpdateList(ctx context.Context, id int) ([]Order, error)",
		notExample: "Updates(ctx context.Context) ([]Order, error)",
	},
	{
		name: "a call that gives nothing back",
		role: write,
		matches: func(m *method) bool {
			// It can only be made for its effect.
			return !m.hasResults()
		},
		example:    "Frobnicate(ctx context.Context, id int) error",
		notExample: "Frobnicate(ctx context.Context, id int) (int, error)",
	},
}

// nounRules find the likely reads among the names that start with no known verb. The first
// word may still be a verb that is not listed, so none is sure.
var nounRules = []rule{
	{
		name:       "an accessor",
		role:       read,
		matches:    func(m *method) bool { return m.hasResults() && !m.hasContext() && !m.canFail() },
		example:    "Region() string",
		notExample: "Region() (string, error)",
	},
	{
		name:       "a getter that is named after its result",
		role:       read,
		matches:    func(m *method) bool { return m.namesItsResult() && m.takesAtMostTwoKeys() },
		example:    "Payment(ctx context.Context, id string) (*Payment, error)",
		notExample: "Payment(ctx context.Context, order *Order) (*Payment, error)",
	},
	{
		name:       "a plural noun",
		role:       read,
		matches:    func(m *method) bool { return len(m.words) == 1 && isPlural(m.verb()) },
		example:    "Branches(ctx context.Context, repo *Repo) ([]string, error)",
		notExample: "Compress(ctx context.Context, repo *Repo) ([]byte, error)",
	},
	{
		name:       "a name that ends in a verb that reads",
		role:       read,
		matches:    func(m *method) bool { return len(m.words) > 1 && verbHas(m.lastWord(), readsAtEnd) },
		example:    "ContainerInspect(ctx context.Context, id string) (*Report, error)",
		notExample: "ContainerRestart(ctx context.Context, id string) (*Report, error)",
	},
	{
		name: "a report on a noun",
		role: read,
		matches: func(m *method) bool {
			return len(m.words) > 1 && reportNouns.has(m.lastWord()) && m.startsWithItsNoun()
		},
		example:    "UserHistory(ctx context.Context, id int) ([]User, error)",
		notExample: "ShuffleList(ctx context.Context, id int) ([]User, error)",
	},
	{
		name: "a noun and its key",
		role: read,
		matches: func(m *method) bool {
			rest := m.afterVerb()
			keyFollowsNoun := len(rest) > 0 && rest[0] == "by"
			keyFollowsReport := len(rest) > 1 && reportNouns.has(rest[0]) && slices.Contains(rest, "by")
			return (keyFollowsNoun || keyFollowsReport) && m.startsWithItsNoun()
		},
		example:    "DraftByID(ctx context.Context, id int) (DraftInfo, error)",
		notExample: "BanByID(ctx context.Context, id int) (*User, error)",
	},
}

// namesSecondAction reports whether a conjunction in the name brings in an action that may
// change something. Straight after the verb, as in GetOrProvision, any word is an action.
func (m *method) namesSecondAction() bool {
	for i := 2; i < len(m.words); i++ {
		word, followsVerb := m.words[i], i == 2
		if !conjunctions.has(m.words[i-1]) || isHarmless(word) || m.joinsKey(i) {
			continue
		}
		if followsVerb || verbHas(word, changes) {
			return true
		}
	}
	return false
}

// namesItsResult reports whether m is a getter without the Get, as User(ctx, id) (*User, error)
// and Users(ctx) ([]User, error) are.
func (m *method) namesItsResult() bool {
	if !m.hasResults() {
		return false
	}
	result, name := m.Values()[0].Go, m.name
	if elem := shape.Elem(result); elem != nil && strings.HasSuffix(name, "s") {
		result, name = elem, strings.TrimSuffix(name, "s")
	}
	return shape.Short(result) != "" && strings.HasSuffix(shape.Short(result), name)
}

// startsWithItsNoun reports whether the first word of the name is also in the name of the
// receiver or of the result. A result that is named after the method says nothing.
func (m *method) startsWithItsNoun() bool {
	if !m.hasResults() {
		return false
	}
	result := itemName(m.Values()[0])
	inReceiver := slices.Contains(splitWords(m.receiver.Declared), m.verb())
	inResult := slices.Contains(splitWords(result), m.verb()) && !strings.Contains(result, m.name)
	return inReceiver || inResult
}
