package roles

import (
	"slices"
	"strings"

	"github.com/decogen/decogen/internal/names"
)

// This file is the one place that says what a verb means. To teach decogen a verb, add a row to verbs.

// A meaning is a set of the traits below.
type meaning uint64

// The traits of a verb that reads.
const (
	// reads starts the name of a read, more often than not. Such a read is never sure.
	reads meaning = 1 << iota

	// A verb with one of these five makes a sure read, which is retried, if the result fits (reads.go)
	// and nothing suggests a change (doubts.go). To give a verb one is a matter for a new edition.
	givesAnything // any result fits
	givesData     // a number or a bool does not
	givesMany     // a collection or a page fits
	givesCount
	givesYesOrNo

	followsAnyNoun   // it is the verb after whatever may be a noun, as in SecretFind
	followsKnownNoun // only after what is shown to be a noun: RepoList, but not ShuffleList
	readsAtEnd       // it ends the name of a likely read, whatever that starts with: ContainerInspect
	harmless         // it changes nothing as a second action: ListAndCount
	needsResult      // without a result it is a write, since what it finds must go somewhere: LoadFixtures

	// Each of these spares a verb a check, so a verb without them gets every check.
	neverNoun      // no thing's name starts with it, as ListItem and ReadReceipt do
	onlyLooks      // it takes nothing from a queue, and moves nothing by an amount or to a destination
	leavesQueues   // it takes nothing from a queue
	seldomTakes    // it takes from a queue only if more than its object says so: GetMessage(ctx, subject) does not
	keyMayBeNumber // alone, it is more often given an ID than how many items to take: Read(ctx, 7)
	makesNothing   // it never gets a fresh thing, as GetToken may
	findsExisting  // it gets a token or a lock only if that is there already
	putsNothingIn  // it does not also mean to put in, as LoadTruck does
	hasOneMeaning  // it neither marks nor installs its object, as ReadNotification and LoadPlugin do
	neverRecorded  // nobody records or counts the asking, as LogSearch and IsDuplicate do

	// The traits of a verb that changes something.
	changes      // it starts the name of a write
	edits        // it suggests a change wherever it stands in a name: ListAddItem
	changesAtEnd // it may end a name that starts with a noun: SearchReindex
	namesRecord  // it is as often a noun, for something that a store holds: GetOrder, TagList
	overwrites   // a second call leaves the same state
	manages      // the word before it is a noun: GadgetCreate
	needsRecord  // it acts on a record that has its ID already
	handsOver    // another goroutine may have its argument once it returns

	// The traits of a verb in the name of an argument's method (handlers.go).
	handles // the argument is handed things to act on
	assists // it only helps the call, and a second time does no harm

	makesSureRead = givesAnything | givesData | givesMany | givesCount | givesYesOrNo
	isAnAction    = changes | edits | changesAtEnd
)

// verbs has one row for each verb, in lower case.
var verbs = map[string]meaning{
	// These can make a sure read.
	"get":      givesAnything | followsAnyNoun | readsAtEnd | harmless | neverNoun | seldomTakes,
	"find":     givesAnything | followsAnyNoun | neverNoun | onlyLooks | findsExisting,
	"describe": givesAnything | followsAnyNoun | readsAtEnd | neverNoun | onlyLooks | makesNothing,
	"lookup":   givesAnything | followsKnownNoun | onlyLooks | findsExisting,
	"stat":     givesAnything | onlyLooks,
	"load":     givesData | needsResult | leavesQueues,
	"read":     givesData | keyMayBeNumber | putsNothingIn,
	"fetch":    givesData | putsNothingIn | hasOneMeaning,
	"list":     givesMany | followsKnownNoun | harmless | onlyLooks | neverRecorded,
	"search":   givesMany | followsKnownNoun | onlyLooks,
	"count":    givesCount | followsKnownNoun | harmless | onlyLooks | makesNothing | neverRecorded,
	"is":       givesYesOrNo | neverNoun | onlyLooks | makesNothing,
	"has":      givesYesOrNo | neverNoun | onlyLooks | makesNothing,
	"exists":   givesYesOrNo | followsAnyNoun | readsAtEnd | neverNoun | onlyLooks | makesNothing | neverRecorded,

	// These usually read. Some are nouns that stand in a verb's place.
	"all":         reads,
	"approximate": reads,
	"browse":      reads,
	"calculate":   reads,
	"can":         reads,
	"check":       reads,
	"compare":     reads,
	"compute":     reads | needsResult,
	"contains":    reads,
	"diff":        reads,
	"distinct":    reads,
	"download":    reads | needsResult,
	"each":        reads,
	"estimate":    reads,
	"estimated":   reads,
	"explain":     reads,
	"glob":        reads,
	"head":        reads,
	"health":      reads,
	"hget":        reads,
	"hgetall":     reads,
	"history":     reads,
	"info":        reads | assists,
	"inspect":     reads | readsAtEnd,
	"iterate":     reads,
	"keys":        reads,
	"len":         reads,
	"match":       reads | needsResult,
	"mget":        reads,
	"names":       reads,
	"peek":        reads,
	"ping":        reads,
	"presign":     reads,
	"presigned":   reads,
	"preview":     reads,
	"query":       reads,
	"range":       reads,
	"retrieve":    reads,
	"scan":        reads | needsResult,
	"select":      reads | needsResult,
	"show":        reads,
	"size":        reads,
	"stats":       reads,
	"status":      reads,
	"validate":    reads,
	"values":      reads,
	"version":     reads,
	"view":        reads,
	"walk":        reads,
	"watch":       reads | needsResult,

	// These change something.
	"accept":      changes,
	"ack":         changes | edits,
	"acquire":     changes | edits,
	"add":         changes | edits,
	"allocate":    edits,
	"append":      changes | edits,
	"apply":       changes,
	"approve":     changes,
	"archive":     changes,
	"assign":      changes,
	"attach":      changes,
	"backup":      changes | namesRecord,
	"begin":       changes,
	"bind":        changes,
	"book":        changes | namesRecord,
	"build":       changes | namesRecord,
	"bump":        edits,
	"call":        changes,
	"cancel":      changes,
	"capture":     changes,
	"change":      changes,
	"charge":      changes,
	"checkout":    changes,
	"claim":       changes,
	"clear":       changes | edits,
	"clone":       changes,
	"close":       changes,
	"comment":     changes | namesRecord,
	"commit":      changes | namesRecord,
	"connect":     changes,
	"consume":     changes | edits | handles,
	"copy":        changes,
	"create":      changes | edits | manages,
	"dec":         changes | edits,
	"decr":        changes | edits,
	"decrement":   changes | edits,
	"del":         changes | edits | needsRecord,
	"delete":      changes | edits | manages | needsRecord,
	"deploy":      changes,
	"deposit":     changes,
	"dequeue":     changes | edits,
	"deregister":  changes,
	"detach":      changes,
	"disable":     changes,
	"do":          changes,
	"drop":        changes | edits,
	"edit":        changes | edits | needsRecord,
	"emit":        changes | handles | handsOver,
	"enable":      changes,
	"enqueue":     changes | edits | handsOver,
	"ensure":      edits | overwrites,
	"evict":       changes | edits,
	"exec":        changes,
	"execute":     changes,
	"expire":      changes,
	"export":      changes,
	"flush":       changes,
	"follow":      changesAtEnd,
	"fork":        changes,
	"generate":    changes | edits,
	"grant":       changes,
	"handle":      changes | handles,
	"import":      changes,
	"inc":         changes | edits,
	"incr":        changes | edits,
	"increment":   changes | edits,
	"init":        changesAtEnd,
	"insert":      changes | edits,
	"install":     changes,
	"invalidate":  changes | edits,
	"invite":      changes | namesRecord,
	"invoke":      changes,
	"issue":       changes | namesRecord,
	"join":        changes,
	"kill":        changes,
	"lease":       changes,
	"leave":       changes,
	"lock":        changes,
	"log":         changes | namesRecord | assists,
	"login":       changes | namesRecord,
	"logout":      changes,
	"make":        changes,
	"mark":        changes | edits,
	"merge":       changes,
	"migrate":     changes,
	"modify":      changes | edits | needsRecord,
	"move":        changes,
	"nack":        changes,
	"nak":         changes,
	"new":         changes,
	"next":        changes,
	"notify":      changes | handles | handsOver,
	"open":        changes,
	"order":       changes | namesRecord,
	"patch":       changes | needsRecord,
	"pause":       changes,
	"pay":         changes,
	"poll":        changes,
	"pop":         changes | edits,
	"post":        changes | namesRecord,
	"prepend":     edits,
	"process":     changes | namesRecord | handles,
	"prune":       changes,
	"publish":     changes | handles | handsOver,
	"pull":        changes,
	"purge":       changes | edits,
	"push":        changes | handsOver,
	"put":         changes | edits,
	"rebuild":     changesAtEnd,
	"receive":     changes | handles,
	"record":      changes | namesRecord,
	"recv":        changes,
	"refresh":     changes,
	"refund":      changes,
	"register":    changes,
	"reindex":     changesAtEnd,
	"reject":      changes,
	"release":     changes | handsOver,
	"reload":      changesAtEnd,
	"remove":      changes | edits | manages | needsRecord,
	"rename":      changes,
	"renew":       changes | edits,
	"reorder":     changesAtEnd,
	"replace":     changes | edits,
	"report":      changes | namesRecord,
	"request":     changes | namesRecord,
	"reserve":     changes | edits,
	"reset":       changes | edits,
	"restart":     changes,
	"restore":     changes,
	"resume":      changes,
	"retry":       changes,
	"review":      changes | namesRecord,
	"revoke":      changes | edits,
	"rollback":    changes,
	"rotate":      changes | edits,
	"run":         changes,
	"save":        changes | edits,
	"schedule":    changes | namesRecord | handsOver,
	"send":        changes | handles | handsOver,
	"session":     changes | namesRecord,
	"set":         changes | overwrites | assists,
	"share":       changesAtEnd,
	"shuffle":     changesAtEnd,
	"sign":        changes,
	"snapshot":    changes | namesRecord,
	"sort":        changesAtEnd,
	"start":       changes | handsOver,
	"stop":        changes,
	"store":       changes | namesRecord,
	"submit":      changes | handsOver,
	"subscribe":   changes,
	"swap":        changes,
	"sync":        changes,
	"tag":         changes | namesRecord,
	"take":        changes | edits,
	"term":        changes,
	"touch":       edits,
	"track":       changes | namesRecord,
	"transfer":    changes,
	"trigger":     changes,
	"trim":        edits,
	"truncate":    changes | edits,
	"unfollow":    changesAtEnd,
	"unlock":      changes,
	"unshare":     changesAtEnd,
	"unsubscribe": changes,
	"update":      changes | edits | manages | needsRecord,
	"upload":      changes,
	"upsert":      changes | edits | overwrites,
	"vote":        changes,
	"withdraw":    changes,
	"write":       changes | edits,

	// These matter only on an argument.
	"authorize": assists,
	"debug":     assists,
	"debugf":    assists,
	"decode":    assists,
	"deliver":   handles,
	"dispatch":  handles | handsOver,
	"error":     assists,
	"errorf":    assists,
	"format":    assists,
	"infof":     assists,
	"logf":      assists,
	"on":        handles,
	"print":     assists,
	"printf":    assists,
	"println":   assists,
	"serve":     handles,
	"unmarshal": assists,
	"verify":    assists,
	"visit":     handles,
	"warn":      assists,
	"warnf":     assists,
}

// verbHas reports whether word is a verb with one of the traits.
func verbHas(word string, traits meaning) bool { return verbs[word]&traits != 0 }

// anyVerbHas reports whether one of the words is such a verb.
func anyVerbHas(words []string, traits meaning) bool {
	return slices.ContainsFunc(words, withTrait(traits))
}

// withTrait returns a test for such verbs.
func withTrait(trait meaning) func(word string) bool {
	return func(word string) bool { return verbHas(word, trait) }
}

// leadingVerb returns the first word of the name of m if m is exported, and else "". Unlike m.verb, it is
// not the verb of BatchLoad.
func (m *method) leadingVerb() string {
	word := strings.TrimRight(splitWords(m.name)[0], "0123456789")
	if !m.startsWith(names.Upper(word)) {
		return ""
	}
	return word
}

// isAction reports whether word is a verb that changes something.
func isAction(word string) bool { return verbHas(word, isAnAction) }

// isOnlyAction is isAction for a word that is not as often a noun.
func isOnlyAction(word string) bool { return isAction(word) && !verbHas(word, namesRecord) }

// isHarmless reports whether word changes nothing when it follows a conjunction.
func isHarmless(word string) bool { return fallbacks.has(word) || verbHas(word, harmless) }

// mayTakeWork reports whether verb makes sure reads, and is also used for taking an item from a queue.
func mayTakeWork(verb string) bool {
	return verbHas(verb, makesSureRead) && !verbHas(verb, onlyLooks|leavesQueues)
}

// oftenTakesWork is mayTakeWork for a verb that needs no further sign of a queue.
func oftenTakesWork(verb string) bool { return mayTakeWork(verb) && !verbHas(verb, seldomTakes) }
